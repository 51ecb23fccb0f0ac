#include "krun/cli/commands.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/memory.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/cli/host/watchdog.hpp"
#include "krun/tools/run/outcome.hpp"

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
    record_failure(outcome, cli_host(), {});
    print_diagnostics(outcome.diagnostics);
    return outcome.exit_status;
  }
}

}  // namespace krun
