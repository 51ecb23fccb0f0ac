#pragma once

#include <functional>
#include <string>
#include <vector>

namespace krun {

// Reads a command line, whose first word is the name that the program was called by, and gives the work that it asks
// for. Sets message_style(). Throws kcore::Error for bad usage.
std::function<int()> parse_arguments(std::vector<std::string> words);

}  // namespace krun
