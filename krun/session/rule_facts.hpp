// What the rules of a definition, taken together, do with a term.
#pragma once

#include <vector>

#include "kcore/lower/rule_set.hpp"

namespace krun {

// How far a pattern singles a term out, judging by the tops of both.
enum class Aim : uint8_t { Elsewhere, Anything, ItsSort, ItsSymbol };

class RuleFacts {
 public:
  RuleFacts(const kcore::Definition& definition, const kcore::RuleSet& rules)
      : definition_(definition), rules_(rules) {}

  Aim aim(const kcore::Pattern& pattern, const kcore::Term& term) const;
  // At the item of <k> with this index, in the thread in focus.
  Aim aim(const kcore::Rewrite& rule, size_t item, const kcore::Term& term) const;

  // Whether a written rule is meant for this term, whatever follows it, at the top of <k> or anywhere.
  bool has_rule(const kcore::Term& term) const;
  bool has_heating(const kcore::Term& term) const;
  // The arguments of this symbol that `strict` or a context evaluates, ascending from 0.
  std::vector<size_t> evaluated_arguments(kcore::SymbolId symbol) const;
  // The sort at which rules expect this term where an argument has been evaluated; None if none does.
  kcore::SortId sort_expected_as_value(const kcore::Term& term) const;
  // Whether the right side of a written rule makes this symbol anew.
  bool is_built_by_rules(kcore::SymbolId symbol) const;
  bool is_matched_by_rules(kcore::SymbolId symbol) const;
  // Whether some rule may leave more in this slot than it found.
  bool adds_to(kcore::SlotId slot) const;
  // Whether only a value can match.
  bool wants_value(const kcore::Pattern& pattern) const;
  // Whether every rule for this construct wants a value where it could hold something else.
  bool always_wants_value(kcore::SymbolId symbol, size_t argument) const;

  // False for a definition that has no KResult and evaluates no arguments. There, a result is an answer: one value that
  // is built in or that the rules build, of which no rule is meant for any part.
  bool says_what_results_are() const;
  bool is_answer(const kcore::Term& term) const;

  // The sorts directly below KResult.
  std::vector<kcore::SortId> result_sorts() const;
  // Whether some result has this sort.
  bool can_hold_result(kcore::SortId sort) const;
  // Null for a symbol without a production.
  const kcore::Production* production_of(kcore::SymbolId symbol) const;

 private:
  // What the rule matches in each <k> that it names.
  std::vector<const kcore::Pattern*> computations_of(const kcore::Rewrite& rule) const;

  const kcore::Definition& definition_;
  const kcore::RuleSet& rules_;
};

// The index of the argument of a context that is HOLE itself; the number of arguments if there is none.
size_t hole_argument(const kcore::Pattern& context);

// An Int, Bool, String, Bytes or Float.
bool is_literal(const kcore::Term& term);

}  // namespace krun
