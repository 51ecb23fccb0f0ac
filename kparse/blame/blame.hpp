// One slip in a declaration breaks every rule that relies on it. This puts such errors back together.
#pragma once

#include <vector>

#include "kcore/model/definition.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kparse {

// Errors in several rules become one, at the declaration that none of the other rules agrees with. Those that only
// repeat an earlier one join it.
void trace_errors_to_their_cause(const kcore::Definition& definition, kcore::Diagnostics& diagnostics);

bool has_error(const kcore::Rule& rule, const kcore::Diagnostics& diagnostics);

// The definition's own constructs that no rule without an error has.
std::vector<const kcore::Production*> unused_productions(const kcore::Definition& definition,
                                                         const kcore::Diagnostics& diagnostics);

}  // namespace kparse
