// What is legal in a definition but probably not meant. Each function adds its warnings; none looks at the prelude.
#pragma once

#include "kcore/lower/rule_set.hpp"
#include "kcore/model/diagnostic.hpp"
#include "krun/session/host.hpp"

namespace krun {

// A variable that occurs once is often a misspelling of another, or of a constant. A rule with an error is passed over.
void warn_of_lone_variables(const kcore::Definition& definition, kcore::Diagnostics& warnings);

// A rule that a run never takes, since one that comes first matches whatever it does.
void warn_of_hidden_rules(const kcore::Definition& definition, const kcore::RuleSet& rules,
                          kcore::Diagnostics& warnings);

// Two rules of one priority that both apply in some case, and give different results there. A rule that has a warning
// already gets no other.
void warn_of_ties(const kcore::Definition& definition, const kcore::RuleSet& rules, kcore::Diagnostics& warnings);
// Whether its author has said that other rules may apply where this one does.
bool is_deliberate_choice(const kcore::Rule& rule);

// A quick test that most pairs of rules pass: no term matches both.
bool are_plainly_apart(const kcore::Signature& signature, const kcore::Rewrite& one, const kcore::Rewrite& other);
bool are_plainly_apart(const kcore::Signature& signature, const kcore::Equation& one, const kcore::Equation& other);

// A function that a rule calls, and that has neither rules nor a hook that krun or a plug-in provides.
void warn_of_missing_hooks(Host& host, const kcore::Definition& definition, const kcore::RuleSet& rules,
                           kcore::Diagnostics& warnings);

// A rule whose right side is its left side.
void warn_of_idle_rules(const kcore::RuleSet& rules, kcore::Diagnostics& warnings);

// An argument that is evaluated, but whose value cannot be put back in its place, or that is a value already.
void warn_of_narrow_strict_arguments(const kcore::Definition& definition, const kcore::RuleSet& rules,
                                     kcore::Diagnostics& warnings);

// A construct that a rule treats as binding a variable, but that lacks [binder].
void warn_of_missing_binders(const kcore::Definition& definition, kcore::Diagnostics& warnings);

// A macro that is still in a rule after all have been expanded.
void warn_of_unexpanded_macros(const kcore::Definition& definition, const kcore::RuleSet& rules,
                               kcore::Diagnostics& warnings);
bool is_macro(const kcore::Definition& definition, kcore::SymbolId symbol);

// A rule for a construct that no run uses, because of an attribute that is meant for functions.
struct LeftOutRule {
  kcore::SymbolId construct;
  const kcore::Attribute* reason;
};
std::vector<LeftOutRule> rules_left_out(kcore::Definition& definition);
void warn_of_rules_left_out(kcore::Definition& definition, kcore::Diagnostics& warnings);

// [assoc], [comm] or [idem] on a construct.
void warn_of_algebraic_attributes(const kcore::Definition& definition, kcore::Diagnostics& warnings);

// The other faults for which K refuses a definition that krun runs.
void warn_of_what_k_refuses(const kcore::Definition& definition, kcore::Diagnostics& warnings);
// The first thing that only K's symbolic back end takes, unless the options name that one.
void warn_of_wrong_backend(const kcore::Definition& definition, std::string_view backend, kcore::Diagnostics& warnings);

inline bool is_in_prelude(const kcore::Definition& definition, const kcore::Rule& rule) {
  return definition.modules[rule.module].in_prelude;
}

}  // namespace krun
