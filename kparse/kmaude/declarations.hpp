#pragma once

#include "kparse/kmaude/modules.hpp"

namespace kparse::kmaude {

// Whether a statement of a module starts with this word, be it one that krun has or one of Maude's that it refuses.
bool is_keyword(std::string_view word);
// Whether the statement that it starts holds terms, in which a full stop may also be part of an operator.
bool starts_terms(std::string_view keyword);

// Adds one statement, from its keyword to its full stop, to the module. Throws kcore::Error.
void read_statement(Tokens tokens, Module& module);

}  // namespace kparse::kmaude
