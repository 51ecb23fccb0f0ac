// Tokens of a definition's text as a reader sees them, for when the text does not parse and no grammar can say.
#pragma once

#include <string_view>
#include <vector>

#include "kcore/model/source.hpp"

namespace kparse::outer {

// Strings, names with their sigil, tags, rows of dots, operators such as `=>` and `+Int`, and single characters.
// Comments are left out.
std::vector<kcore::Span> rough_tokens(kcore::Span text);

bool has_token(const std::vector<kcore::Span>& tokens, std::string_view text);
// The cell that `<k>` or `</k>` names. Empty for any other token.
std::string_view cell_of_tag(std::string_view token);

}  // namespace kparse::outer
