#pragma once

#include <string>

#include "krun/tools/export/maude/names.hpp"

namespace krun::maude {

// The operators that `names` has given out. Throws kcore::Error.
std::string operator_declarations(const kcore::Definition& definition, Names& names);
// Likewise the sorts, with their order. Declaring an operator may ask for a sort, so this comes last.
std::string sort_declarations(const kcore::Definition& definition, const Names& names);

}  // namespace krun::maude
