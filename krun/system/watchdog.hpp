// The limits on time and memory, and Ctrl-C, for the one run of this process.
#pragma once

#include <optional>
#include <string>

#include "krun/options.hpp"
#include "krun/system/output.hpp"

namespace krun {

// What is left to do if the process must end where it stands, because it is deep in work that never looks up.
struct LastWords {
  std::string message;
  int descriptor = 2;  // where the message goes
  std::optional<OutputFile> file;
  std::string file_text;
};

enum class Clock : uint8_t { Wall, Processor };

// When time is up, sets kcore::interrupt_requested. If the timer is still running half a second later, or if memory
// runs out where no exception may pass, the process says its last words and exits with kLimit.
void start_timer(double seconds, Clock clock, LastWords last_words);
void stop_timer();
bool timed_out();
void exit_when_memory_is_stuck(LastWords last_words);

// From now on Ctrl-C sets kcore::interrupt_requested. If that is set already, it ends the process as usual.
void catch_interrupts();

kcore::Diagnostic time_limit_message(const Limits& limits);
kcore::Diagnostic memory_limit_message(const Limits& limits);

}  // namespace krun
