// A definition as symbolic execution takes it. Its rules have been through the same passes as a RuleSet's, but the
// last: a side is a whole configuration, and is not spread over slots.
#pragma once

#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "kcore/lower/completed_rule.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {

struct Outcome {
  Pattern right;
  std::optional<Pattern> ensured;
};

// Unlike in a RuleSet, a left side may call functions, a right side may have "?X", and `_` has no name only on the
// left.
struct WholeRule {
  Pattern left;
  std::optional<Pattern> required;
  std::vector<Outcome> outcomes;  // an equation has one, and any other rule one for each choice of its #Or
  std::optional<Pattern> reads;   // the configuration, for a function with [[ ]]
  std::vector<Pattern> fresh;     // its variables "!N"
  int priority = kDefaultPriority;
  Origin origin;
  Attributes attributes;
};

struct Claim : WholeRule {
  ModuleId module = ModuleId::None;
  bool is_about_function = false;  // its sides are terms, and no configurations
};

struct Theory {
  std::vector<WholeRule> rewrites;                                 // by priority, and then as in RuleSet::rewrites
  std::unordered_map<SymbolId, std::vector<WholeRule>> equations;  // likewise
  std::vector<WholeRule> lemmas;
  std::vector<Claim> claims;
  std::unordered_map<SortId, SymbolId> fresh_generators;
  WholeRule start;  // it has no left side; its right side has variables such as "$PGM"
  // As in the K of 2016: the first rule that unifies is taken, and a search has choices only if there are transitions.
  bool commits_to_unifiers = false;
};

// Those that no #let, :=K or quantifier in the pattern binds. A variable is visited at each of its uses.
void for_each_free_variable(const Signature& signature, const Pattern& pattern,
                            const std::function<void(const Pattern&)>& visit);

// Whether a rule has something to which the machine cannot give a value, such as `?X`.
bool may_need_symbolic_run(const Definition& definition);

// `completed` is what `lower` has given beside `rules`. It adds Definition::proof_rules.
Theory lower_theory(Definition& definition, const RuleSet& rules, std::vector<CompletedRule> completed,
                    Diagnostics& diagnostics);

}  // namespace kcore
