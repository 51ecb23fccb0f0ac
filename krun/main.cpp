#include <csignal>

#include "krun/arguments/arguments.hpp"
#include "krun/commands.hpp"

int main(int argc, char** argv) {
  // Whatever our parent chose: a closed pipe ends the run, and a file that is too large is an error to report.
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
  return krun::guarded([&] { return krun::parse_arguments({argv, argv + argc})(); });
}
