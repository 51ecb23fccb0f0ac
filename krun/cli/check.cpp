// krun check DEF
#include "krun/cli/commands.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/tools/fix/apply.hpp"
#include "krun/tools/fix/fixes.hpp"

namespace krun {

int check_command(const Options& options) {
  if (options.check.fix) print_diagnostics(apply_certain_fixes(cli_host(), locate_definition(cli_host(), options)));
  const CheckedDefinition checked = check_definition(cli_host(), options, true);
  print_diagnostics(checked.remarks);
  write_stdout(text_of_rules(checked, options.check));
  return kSuccess;
}

}  // namespace krun
