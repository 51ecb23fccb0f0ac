// Maude's tokens: words between white space, with ( ) [ ] { } and the comma standing alone.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "kcore/model/source.hpp"

namespace kparse::kmaude {

using kcore::Span;
using Tokens = std::span<const Span>;

// A cell's tags and their `...` also stand alone. Throws kcore::Error.
std::vector<Span> tokenize(const kcore::SourceFile& file);

// From the first token to the last, of one or more.
Span span_of(Tokens tokens);
bool touches(Span before, Span after);

// 1 for a token that opens a bracket, -1 for one that closes it, and otherwise 0.
int bracket_step(std::string_view token);

// "k" for <k>, <k*>, </k> and </k*>; empty for a token that is no tag.
std::string_view tag_name(std::string_view token);

// The tokens of an operator's name, with "_" for each argument.
std::vector<std::string> pieces_of(std::string_view name);

std::string without_backquotes(std::string_view text);

}  // namespace kparse::kmaude
