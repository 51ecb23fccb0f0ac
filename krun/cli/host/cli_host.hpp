// The Host of the command line: this process, with its standard streams, its signals and its limits.
// The other files of this folder are its parts, and the commands also use them directly.
#pragma once

#include "krun/session/host.hpp"

namespace krun {

Host& cli_host();

}  // namespace krun
