#pragma once

#include "kcore/lower/predicates.hpp"
#include "kcore/lower/strictness.hpp"

namespace kcore {

struct HeatingAndCooling {
  CompletedRule heating;
  CompletedRule cooling;
  SymbolId symbol;  // of the freezer
  Freezer freezer;
};

// HOLE + b  becomes  HOLE + b => HOLE ~> freezer(b)  for a HOLE that is no result, and its inverse for one that is.
// Throws Error.
HeatingAndCooling heat_and_cool(const Vocabulary& vocabulary, const Predicates& predicates, EvaluationContext context);

// A written rule that is marked [heat] or [cool] tests its HOLE in the same way.
void test_hole_of_written_rule(const Vocabulary& vocabulary, const Predicates& predicates, CompletedRule& rule);

// In 2016 HOLE was a term. A rule that has it only inside terms means that constant, and `HOLE + B` in a computation is
// the frozen context that heating leaves there.
void resolve_written_holes(const Vocabulary& vocabulary, const RuleSet& rules, CompletedRule& rule);

}  // namespace kcore
