// krun lsp
#pragma once

#include "krun/session/host.hpp"
#include "krun/session/options.hpp"

namespace krun::lsp {

// Serves on the Host's standard input and output until the editor says `exit` or goes away. Gives the exit status.
int serve(Host& host, const Options& options);

}  // namespace krun::lsp
