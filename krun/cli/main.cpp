#include "krun/cli/arguments/arguments.hpp"
#include "krun/cli/commands.hpp"
#include "krun/cli/host/process.hpp"

int main(int argc, char** argv) {
  krun::set_usual_signals();
  return krun::guarded([&] { return krun::parse_arguments({argv, argv + argc})(); });
}
