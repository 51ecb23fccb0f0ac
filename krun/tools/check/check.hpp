// Finds what is wrong or suspect in a definition, without running it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kcore/lower/completed_rule.hpp"
#include "krun/session/session.hpp"

namespace krun {

struct CheckedDefinition {
  kcore::Diagnostics remarks;                     // errors too
  std::unique_ptr<kcore::Definition> definition;  // partial after an error
  std::vector<kcore::CompletedRule> completed;    // these two are empty after an error in loading
  kcore::RuleSet rules;
};

// All errors, and only the warnings that come with them. It throws only at a limit.
CheckedDefinition load_and_lower(Host& host, const DefinitionPlace& place);
// The same with all warnings. No fix has been tried yet: see tools/fix.
CheckedDefinition diagnose(Host& host, const DefinitionPlace& place);

// Those that loading and lowering do not give, for a definition without errors.
void add_warnings(Host& host, kcore::Definition& definition, const kcore::RuleSet& rules, kcore::Diagnostics& warnings);

// The rules that the options ask for, as krun understands them.
std::string text_of_rules(const CheckedDefinition& checked, const CheckOptions& options);

}  // namespace krun
