// What to tell someone whose file breaks the outer syntax.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "kcore/model/diagnostic.hpp"

namespace kparse::outer {

struct SyntaxFault {
  std::string_view wanted;  // in the grammar's words
  std::string_view found;   // one token
  std::string_view before;  // the file up to the end of the token before it
  std::string_view after;   // the file after it
};

// "; a terminal takes double quotes", to end a message with; or empty.
std::string advice_for(const SyntaxFault& fault);

// The keyword of a file or a module that `word` was likely meant to be; or empty.
std::string nearest_keyword(std::string_view word);
// For a word that has such a keyword.
kcore::Diagnostic misspelt_keyword(kcore::Span word);

// A slip in the quotes of a terminal shows only later in its line, at `stuck`.
std::optional<kcore::Diagnostic> find_fault_in_quotes(kcore::Span stuck);

}  // namespace kparse::outer
