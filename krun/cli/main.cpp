#include "krun/cli/arguments/arguments.hpp"
#include "krun/cli/commands.hpp"
#include "krun/cli/host/process.hpp"

int main(int argc, char** argv) {
  krun::set_up_process(argv[0]);
  return krun::guarded([&] { return krun::parse_arguments({argv, argv + argc})(); });
}
