// How Maude's text is set out.
#pragma once

#include <string>
#include <string_view>

namespace krun::maude {

// Equations in short: `$` is the function, "; " parts them, and one with " if " has a condition.
std::string equations(std::string_view in_short, std::string_view function = "");

// Breaks long lines at spaces outside strings.
std::string wrapped(std::string_view text);

}  // namespace krun::maude
