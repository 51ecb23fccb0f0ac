// The tokens of one term, each with what it can be by itself.
#pragma once

#include "kparse/kmaude/term_parser.hpp"

namespace kparse::kmaude {

struct Word {
  Span span;
  std::string_view text;
  NodePointer atom;  // a variable or a literal; else null
  size_t end = 0;    // after the bracket or tag that closes this one; for any other word, after itself
};

// Throws kcore::Error for a word that nothing declares, and for brackets or tags that do not pair up.
std::vector<Word> read_words(const Language& language, const Variables& variables, Tokens tokens);

}  // namespace kparse::kmaude
