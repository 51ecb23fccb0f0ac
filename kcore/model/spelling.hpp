// How a construct is written, whatever its sorts, label and attributes are.
#pragma once

#include "kcore/model/definition.hpp"

namespace kcore {

// Whether two productions have the same terminals around their arguments. An empty list is named after its sort, so
// two of those are alike if their lists are.
bool are_spelled_alike(const Definition& one_definition, ProductionId one, const Definition& other_definition,
                       ProductionId other);

// The same for two symbols of one definition. A symbol without a production is only like itself.
bool are_spelled_alike(const Definition& definition, SymbolId one, SymbolId other);

}  // namespace kcore
