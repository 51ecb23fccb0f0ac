#include "krun/commands.hpp"
#include "krun/run/outcome.hpp"
#include "krun/system/memory.hpp"
#include "krun/system/output.hpp"
#include "krun/system/watchdog.hpp"

namespace krun {

int guarded(const std::function<int()>& work) {
  limit_memory(std::nullopt);
  exit_when_memory_is_stuck({.message = diagnostic_text(memory_limit_message({}))});
  try {
    const int status = work();
    flush_stdout();
    return status;
  } catch (...) {
    abandon_stdout();
    Outcome outcome;
    record_failure(outcome, {});
    print_diagnostics(outcome.diagnostics);
    return outcome.exit_status;
  }
}

}  // namespace krun
