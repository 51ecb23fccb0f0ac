// kompile DEF
#include "krun/cli/commands.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/session/kompiled.hpp"
#include "krun/tools/fix/fixes.hpp"

namespace krun {

int kompile_command(const Options& options) {
  print_diagnostics(check_definition(cli_host(), options, false).remarks);
  const DefinitionPlace place = locate_definition(cli_host(), options);
  const std::string folder = kompiled_folder(place, options);
  create_folder(folder);
  write_kompiled(cli_host(), place, folder);
  return kSuccess;
}

}  // namespace krun
