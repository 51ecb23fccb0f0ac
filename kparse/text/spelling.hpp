// Help for text that is nearly right.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kparse {

// If `text` starts with a character that word processors and PDFs put in place of ASCII, a message that names it and
// says what to type: `found a curly quote (U+201C); type " instead`. Otherwise empty.
std::string explain_pasted_character(std::string_view text);

// The candidate that `word` most likely misspells; empty if none is near.
std::string nearest_name(std::string_view word, const std::vector<std::string>& candidates);

// "; did you mean 'Exp'?", to end a message with; empty if no candidate is near.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace kparse
