// The limits on time and memory, and Ctrl-C, for the one run of this process.
#pragma once

#include <optional>
#include <string>

#include "krun/cli/host/output.hpp"

namespace krun {

// What is left to do if the process must end where it stands, because it is deep in work that never looks up.
struct ExitMessage {
  std::string message;
  int descriptor = 2;  // where the message goes
  std::optional<OutputFile> file;
  std::string file_text;
};

[[noreturn]] void exit_with(const ExitMessage& words) noexcept;
[[noreturn]] void exit_at_once(int status) noexcept;

enum class Clock : uint8_t { Wall, Processor };

// When time is up, interrupts the Host. If the timer is still running half a second later, or if memory
// runs out where no exception may pass, the process writes its exit message and exits with kLimit.
void start_timer(double seconds, Clock clock, ExitMessage exit_message);
void stop_timer();
bool timed_out();
void exit_when_memory_is_stuck(ExitMessage exit_message);

// From now on Ctrl-C interrupts the Host. If that is interrupted already, it ends the process as usual.
void catch_interrupts();

}  // namespace krun
