#pragma once

#include <string>

namespace krun {

// Reads a line from the terminal, with editing and history. Empty at the end of the input and after a signal.
std::string read_edited_line(const std::string& prompt);

}  // namespace krun
