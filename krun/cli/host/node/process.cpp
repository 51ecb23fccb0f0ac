// Signals and timers reach only the main thread of Node.js. kernel.js meets them there, as these calls have told it to.
#include "krun/cli/host/process.hpp"

#include <cstdlib>

#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/watchdog.hpp"
#include "krun/session/options.hpp"
#include "krun/wasm/script.hpp"

namespace krun {

using script::call;

void set_up_process(const char* /*name*/) {}

void catch_ending_signals() { call("catchEndingSignals", {true}); }
void forget_ending_signals() { call("catchEndingSignals", {false}); }
bool end_was_requested() { return call("endWasRequested") != 0; }
void catch_interrupts() { call("catchInterrupts"); }

void isolate_process() { call("isolate"); }
void forbid_files_and_processes() { call("forbidFiles"); }
void end_process_after(double seconds) { call("endAfter", {seconds}); }

void exit_at_once(int status) noexcept {
  script::try_call("exit", {status});
  std::abort();
}

// Node.js has no clock for the processor time of one thread.
void start_timer(double seconds, Clock /*clock*/, ExitMessage words) {
  cli_host().clear_interrupt();
  call("startTimer", {seconds, kLimit, words.descriptor, script::Bytes{words.message},
                      words.file ? words.file->path() : std::string(), script::Bytes{words.file_text}});
}

void stop_timer() { call("stopTimer"); }
bool timed_out() { return call("timedOut") != 0; }

}  // namespace krun
