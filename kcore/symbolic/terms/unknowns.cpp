// The values that a match must choose for variables that it could not read off the term.
#include <algorithm>

#include "kcore/symbolic/terms/matcher.hpp"
#include "kcore/symbolic/terms/polynomial.hpp"
#include "kcore/term/list.hpp"

namespace kcore::symbolic {
namespace {

bool solve_for_one(Simplifier& with, Match& match) {
  for (const Term& condition : with.conjuncts_of(match.condition)) {
    for (auto unknown = match.unknowns.begin(); unknown != match.unknowns.end(); ++unknown) {
      const Term value = value_by(with, condition, *unknown);
      if (!value) continue;
      const std::unordered_map<Term, Term, TermHash> values{{*unknown, value}};
      match.unknowns.erase(unknown);
      match.condition = with.rebuilt(match.condition, values);
      for (auto& binding : match.bindings) binding.second = with.rebuilt(binding.second, values);
      return true;
    }
  }
  return false;
}

}  // namespace

Term value_by(Simplifier& with, const Term& condition, const Term& unknown) {
  Symbols& symbols = with.symbols;
  if (condition == unknown) return Term::boolean(true);
  if (condition == with.negation(unknown)) return Term::boolean(false);
  if (symbols.operator_of(condition) != Operator::Equal) return {};
  for (const size_t side : {0, 1}) {
    const Term& other = condition[1 - side];
    if (condition[side] == unknown && !occurs_in(unknown, other) &&
        with.has_sort(other, symbols.sort_of(unknown)).is_true())
      return other;
  }
  if (symbols.sort_of(condition[0]) != SortId::Int || symbols.sort_of(condition[1]) != SortId::Int) return {};
  const auto solved = Polynomial(symbols, condition[0]).plus(Polynomial(symbols, condition[1]), -1).solved_for(unknown);
  return solved ? solved->term(symbols) : Term();
}

void solve_for_unknowns(Simplifier& simplifier, Match& match) {
  while (solve_for_one(simplifier, match)) {
  }
}

void add_condition(Simplifier& simplifier, const std::optional<Pattern>& condition, Match& match) {
  if (condition) {
    add_unknowns(simplifier, *condition, match);
    const Simplifier::Assuming assuming(simplifier, match.condition);
    match.condition = simplifier.both(match.condition, simplifier.condition(*condition, match.bindings));
  }
  solve_for_unknowns(simplifier, match);
}

Term for_some_unknowns(Simplifier& simplifier, const Match& match) {
  Terms closed;
  Terms open;
  for (const Term& condition : simplifier.conjuncts_of(match.condition)) {
    const auto is_in_it = [&](const Term& unknown) { return occurs_in(unknown, condition); };
    (std::ranges::any_of(match.unknowns, is_in_it) ? open : closed).push_back(condition);
  }
  if (!open.empty())
    closed.push_back(simplifier.symbols.make(Operator::Some, {make_list(match.unknowns), simplifier.all_of(open)}));
  return simplifier.all_of(closed);
}

void add_unknowns(Simplifier& simplifier, const Pattern& pattern, Match& match) {
  for_each_free_variable(simplifier.symbols.signature(), pattern, [&](const Pattern& variable) {
    if (is_anonymous(variable) || match.bindings.contains(variable.name)) return;
    match.bindings.emplace(variable.name,
                           match.unknowns.emplace_back(simplifier.variable_for(variable.name, variable.sort)));
  });
}

}  // namespace kcore::symbolic
