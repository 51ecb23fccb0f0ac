#pragma once

#include "kcore/lower/rule_set.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {

// Runs every pass. It adds symbols (freezers) to the signature and leaves the written rules as they are. All faults go
// to `diagnostics`; the result can be run only if none is an error.
RuleSet lower(Definition& definition, Diagnostics& diagnostics);

// Throws Error.
Query lower_query(const Definition& definition, const RuleSet& rules, const Rule& pattern);

}  // namespace kcore
