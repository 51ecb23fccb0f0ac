// Help for text that is nearly right.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kcore/model/diagnostic.hpp"

namespace kparse {

// If `text` starts with a character that word processors and PDFs put in place of ASCII, a message that names it and
// says what to type: `found a curly quote (U+201C); type " instead`. Otherwise empty.
std::string explain_pasted_character(std::string_view text);
// That message for the character at the start of `place`, with a guess that mends all such characters in its line.
std::optional<kcore::Diagnostic> find_pasted_character(kcore::Span place);

// The candidate that `word` most likely misspells; empty if none is near.
std::string nearest_name(std::string_view word, const std::vector<std::string>& candidates);

// "; did you mean 'Exp'?", to end a message with; empty if no candidate is near.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates);
// The same as advice on the name that is `written`. False if no candidate is near.
bool suggest_name(kcore::Diagnostic& diagnostic, kcore::Span written, const std::vector<std::string>& candidates);

// "an Int", "a Bool".
std::string with_article(std::string_view sort);

}  // namespace kparse
