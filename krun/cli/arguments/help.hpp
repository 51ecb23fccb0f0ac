#pragma once

#include <string_view>

namespace krun {

// The --help of a command such as "grade"; "" is krun itself.
std::string_view help_text(std::string_view command);

}  // namespace krun
