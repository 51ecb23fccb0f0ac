// The Host of the command line: this process, with its standard streams, its signals and its limits.
// The other headers of this folder are its parts, and the commands also use them directly. What differs between
// systems is implemented twice: in posix/, and in node/ for WebAssembly under Node.js.
#pragma once

#include "krun/session/host.hpp"

namespace krun {

Host& cli_host();

}  // namespace krun
