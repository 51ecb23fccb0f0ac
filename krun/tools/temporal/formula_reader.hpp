// A formula of linear temporal logic, as SPIN or Maude spells it. docs/search.md has the grammar.
#pragma once

#include <string>
#include <vector>

#include "kcore/model/source.hpp"
#include "kcore/search/temporal/formula.hpp"

namespace krun {

// How much of the text's start is a name that a proposition may have.
size_t length_of_name(std::string_view text);

// A proposition's number is its place among the names. Throws kcore::Error.
kcore::FormulaId read_formula(const kcore::SourceFile& text, const std::vector<std::string>& names,
                              kcore::Formulas& formulas);

}  // namespace krun
