// The runs of passes that a definition's rules share with patterns, claims and lemmas.
#pragma once

#include <unordered_set>

#include "kcore/lower/macros.hpp"
#include "kcore/lower/plain_rule.hpp"
#include "kcore/lower/predicates.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {

// The definition's own, without their shorthands.
std::vector<CompletedRule> read_rules(const Vocabulary& vocabulary, Diagnostics& diagnostics);
void complete_cells(const Vocabulary& vocabulary, CompletedRule& rule);

// The passes that every kind of rule ends with, and what they must know of the whole definition.
struct LastPasses {
  LastPasses(Vocabulary& vocabulary, const RuleSet& rules)
      : vocabulary(vocabulary), rules(rules), predicates(vocabulary) {}

  void note_rule_of(SymbolId function);
  // Each of these three includes the one before.
  void simplify_forms(PlainRule& rule) const;
  void run(PlainRule& rule, bool parameters = false) const;
  void finish(PlainRule& rule) const;
  // Its cells must be closed.
  Rewrite rewrite_of(CompletedRule rule) const;

  Vocabulary& vocabulary;
  const RuleSet& rules;
  Predicates predicates;
  std::unordered_set<SymbolId> functions_with_rules;
};

// For a sentence that comes after the definition has been lowered to `rules`.
class LaterLowering {
 public:
  LaterLowering(Vocabulary& vocabulary, const RuleSet& rules);

  void complete(CompletedRule& rule) const;

  LastPasses last;

 private:
  Macros macros_;
};

}  // namespace kcore
