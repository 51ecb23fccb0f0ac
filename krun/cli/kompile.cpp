// kompile DEF
#include "krun/cli/commands.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/session/kompiled.hpp"
#include "krun/session/session.hpp"

namespace krun {

int kompile_command(const Options& options) {
  const Language language(cli_host(), options);
  print_diagnostics(language.remarks);
  const std::string folder = kompiled_folder(language.place, options);
  create_folder(folder);
  write_kompiled(language.host, language.place, folder);
  return kSuccess;
}

}  // namespace krun
