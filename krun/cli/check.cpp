// krun check DEF
#include "krun/tools/check/check.hpp"
#include "krun/cli/commands.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/output.hpp"

namespace krun {

int check_command(const Options& options) {
  const CheckedDefinition checked = check_definition(cli_host(), options);
  print_diagnostics(checked.remarks);
  write_stdout(text_of_rules(checked, options.check));
  return kSuccess;
}

}  // namespace krun
