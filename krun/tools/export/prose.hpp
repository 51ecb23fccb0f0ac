#pragma once

#include <string>
#include <string_view>

#include "krun/tools/export/markup.hpp"

namespace krun {

// Markdown, with tables. HTML within it stays text, and a picture gives way to its description.
std::string typeset_prose(const Markup& markup, std::string_view markdown);

// The text of a comment, in which only `code` has a meaning.
std::string typeset_comment(const Markup& markup, std::string_view comment);

}  // namespace krun
