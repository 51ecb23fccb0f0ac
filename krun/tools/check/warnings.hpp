// What is legal in a definition but probably not meant. Each function adds its warnings; none looks at the prelude.
#pragma once

#include "kcore/lower/rule_set.hpp"
#include "kcore/model/diagnostic.hpp"
#include "krun/session/host.hpp"

namespace krun {

// A variable that occurs once is often a misspelling of another.
void warn_of_lone_variables(const kcore::Definition& definition, kcore::Diagnostics& warnings);

// A rule that a run never takes, since one that comes first matches whatever it does.
void warn_of_hidden_rules(const kcore::Definition& definition, const kcore::RuleSet& rules,
                          kcore::Diagnostics& warnings);

// Two rules of one priority that both apply in some case, and give different results there. A rule that has a warning
// already gets no other.
void warn_of_ties(const kcore::Definition& definition, const kcore::RuleSet& rules, kcore::Diagnostics& warnings);
// Whether its author has said that other rules may apply where this one does.
bool is_deliberate_choice(const kcore::Rule& rule);

// A function that a rule calls, and that has neither rules nor a hook that krun or a plug-in provides.
void warn_of_missing_hooks(Host& host, const kcore::Definition& definition, const kcore::RuleSet& rules,
                           kcore::Diagnostics& warnings);

// A rule whose right side is its left side.
void warn_of_idle_rules(const kcore::RuleSet& rules, kcore::Diagnostics& warnings);

// An argument that is evaluated, but whose value cannot be put back in its place.
void warn_of_narrow_strict_arguments(const kcore::Definition& definition, const kcore::RuleSet& rules,
                                     kcore::Diagnostics& warnings);

inline bool is_in_prelude(const kcore::Definition& definition, const kcore::Rule& rule) {
  return definition.modules[rule.module].in_prelude;
}

}  // namespace krun
