#pragma once

#include <vector>

#include "kcore/lower/rule_set.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {

struct CompletedRule;

// Runs every pass. It adds symbols (freezers) to the signature and leaves the written rules as they are. All faults go
// to `diagnostics`; the result can be run only if none is an error. `completed` gets each rule at its halfway form.
RuleSet lower(Definition& definition, Diagnostics& diagnostics, std::vector<CompletedRule>* completed = nullptr);

// It may add symbols, so call it before making a Machine. Throws Error.
Query lower_query(Definition& definition, const RuleSet& rules, const Rule& pattern);

}  // namespace kcore
