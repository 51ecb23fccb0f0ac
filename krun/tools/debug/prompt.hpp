#pragma once

#include <optional>
#include <string>

#include "kcore/builtins/hook.hpp"
#include "krun/session/host.hpp"

namespace krun {

// With editing and history on a terminal, and otherwise a line of the console. Nothing at the end of the input.
// Ctrl-C drops the line and asks again.
std::optional<std::string> read_command(Host& host, kcore::Console& console);

}  // namespace krun
