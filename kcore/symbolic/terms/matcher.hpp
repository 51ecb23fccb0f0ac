// Matches a pattern against a symbolic term. Beside yes and no, it can answer "if this condition holds", or "that
// depends on what this opaque term is". So no answer needs a quantifier, and the negation of each is a condition too.
#pragma once

#include <optional>

#include "kcore/symbolic/terms/simplifier.hpp"

namespace kcore::symbolic {

struct Match {
  Bindings bindings;
  Term condition;
  // Variables of the pattern that stand only in calls have new variables as values. The condition may fix them.
  Terms unknowns;
};

struct Matches {
  // Whether `found` has every way in which the pattern can match.
  bool is_complete() const { return !split && !unsearchable; }

  std::vector<Match> found;
  std::optional<Split> split;
  Term unsearchable;  // a frame, in which the pattern looks for an element without saying which
};

struct Subject {
  const Pattern* pattern;
  Term term;
};

// A call in a pattern matches its value. For a lemma it matches only a call of the same function.
enum class Calls : uint8_t { ByValue, AsWritten };

Matches match(Simplifier& simplifier, std::span<const Subject> subjects, Bindings given = {},
              Calls calls = Calls::ByValue);
// A quick test, which may say no where `match` would find nothing.
bool cannot_match(const Symbols& symbols, const Pattern& pattern, const Term& term);

// Conditions of which one holds, for some values of their new variables.
Terms cases_of(Simplifier& simplifier, const Split& split);

// What the condition says that a variable is. No term if it does not fix it.
Term value_by(Simplifier& with, const Term& condition, const Term& unknown);
// Gives unknowns the values that equations in the condition fix, and takes them off the list.
void solve_for_unknowns(Simplifier& simplifier, Match& match);
// Adds a `requires` or an `ensures`, if there is one, and then solves for the unknowns.
void add_condition(Simplifier& simplifier, const std::optional<Pattern>& condition, Match& match);
// The condition under which there are values for the unknowns that are left.
Term for_some_unknowns(Simplifier& simplifier, const Match& match);
// Gives a new unknown to each variable of the pattern that has no value.
void add_unknowns(Simplifier& simplifier, const Pattern& pattern, Match& match);

}  // namespace kcore::symbolic
