// Pieces of the parser's messages.
#pragma once

#include <string>
#include <string_view>

#include "kcore/model/fix.hpp"
#include "kparse/inner/grammar/grammar.hpp"

namespace kparse {

constexpr size_t kAbridgedLength = 48;

// The text on one line, with `…` for its middle if it is long.
std::string abridge(std::string_view text, size_t length = kAbridgedLength);

// Puts the text between `before` and `after`.
kcore::Fix bracketing(kcore::Span text, const std::string& before = "(", const std::string& after = ")");

std::string sort_text(const Grammar& grammar, kcore::SortId sort);
// As in a `syntax` sentence: Exp "+" Exp.
std::string phrase_text(const Grammar& grammar, const Phrase& phrase);

}  // namespace kparse
