// The functions that K declares on a definition's behalf. Lowering knows them by their productions' attributes:
// `predicate(Sort)` and `projection(field)`. No module lists these productions.
#pragma once

#include "kcore/model/definition.hpp"

namespace kparse {

// Whether the production reads `name(A, B)`.
bool is_prefix(const kcore::Production& production);

inline bool is_projection(const kcore::Production& production) { return production.attributes.has("projection"); }

// Adds `field(Record)` for each named argument of a constructor, unless it is there.
void add_projections(kcore::Definition& definition);

// Finds or adds `isSort(K)`.
kcore::SymbolId sort_predicate(kcore::Definition& definition, kcore::SortId sort);

}  // namespace kparse
