#include "kcore/symbolic/steps/state.hpp"

#include <algorithm>
#include <deque>

#include "kcore/term/transform.hpp"

namespace kcore::symbolic {
namespace {

using Values = std::unordered_map<Term, Term, TermHash>;

// The youngest variable goes first, so that a claim's own names last.
Values solution_of(Simplifier& with, const Term& condition) {
  Terms variables;
  with.symbols.collect_variables(condition, variables);
  std::stable_sort(variables.begin(), variables.end(),
                   [&](const Term& one, const Term& other) { return with.symbols.is_older(other, one); });
  for (const Term& variable : variables) {
    if (Term value = value_by(with, condition, variable)) return {{variable, std::move(value)}};
  }
  return {};
}

// Whether the fact has ruled out the last head that a term could have.
bool leaves_no_head(Simplifier& with, const Term& fact) {
  Symbols& symbols = with.symbols;
  if (symbols.operator_of(fact) != Operator::Not) return false;
  const Operator top = symbols.operator_of(fact[0]);
  if (top != Operator::Equal && top != Operator::IsHead && top != Operator::HasSort) return false;
  const Term& term = fact[0][0];
  return symbols.is_opaque(term) && !symbols.heads_of(symbols.sort_of(term)).empty() &&
         with.possible_heads(term).empty();
}

// False if they contradict each other. Each of `solutions` applies after those before it.
bool add_facts(Simplifier& with, const Term& condition, std::vector<Values>& solutions) {
  for (std::deque<Term> waiting{condition}; !waiting.empty(); waiting.pop_front()) {
    Terms conjuncts = with.conjuncts_of(waiting.front());
    if (conjuncts.size() != 1) {
      waiting.insert(waiting.begin() + 1, conjuncts.begin(), conjuncts.end());
      continue;
    }
    const Term& fact = conjuncts[0];
    if (fact.word() == kFalse || std::ranges::count(with.facts, with.negation(fact)) > 0) return false;
    if (std::ranges::count(with.facts, fact) > 0) continue;
    Values solution = solution_of(with, fact);
    if (solution.empty()) {
      with.facts.push_back(fact);
      if (leaves_no_head(with, fact)) return false;
      continue;
    }
    // No fact may help to simplify itself, so those with the variable are taken out first.
    const auto stays = [&](const Term& known) { return !occurs_in(solution.begin()->first, known); };
    const auto changed = std::stable_partition(with.facts.begin(), with.facts.end(), stays);
    waiting.insert(waiting.begin() + 1, changed, with.facts.end());
    with.facts.erase(changed, with.facts.end());
    for (auto later = waiting.begin() + 1; later != waiting.end(); ++later) {
      if (!stays(*later)) *later = with.rebuilt(*later, solution);
    }
    solutions.push_back(std::move(solution));
  }
  return true;
}

}  // namespace

void enter(Simplifier& simplifier, const State& state) {
  simplifier.facts = state.facts;
  simplifier.configuration = state.configuration;
}

std::optional<State> assume(Simplifier& simplifier, State state, const Term& condition) {
  if (condition.is_true()) return state;
  enter(simplifier, state);
  std::vector<Values> solutions;
  if (!add_facts(simplifier, condition, solutions)) return std::nullopt;
  if (solutions.empty() && simplifier.facts.size() == state.facts.size()) return state;
  if (!simplifier.facts.empty() && !simplifier.oracle(simplifier.facts)) return std::nullopt;
  state.facts = simplifier.facts;
  const auto rebuild = [&](Term& term) {
    for (const Values& solution : solutions) term = simplifier.rebuilt(term, solution);
    if (solutions.empty()) term = simplifier.rebuilt(term);
  };
  rebuild(state.configuration);
  for (auto& name : state.names) rebuild(name.second);
  if (state.counter) rebuild(state.counter);
  return state;
}

std::vector<Part> parts_of(Simplifier& simplifier, const State& state, const Split& split) {
  enter(simplifier, state);
  std::vector<Part> parts;
  for (const Term& condition : cases_of(simplifier, split)) {
    std::optional<State> part = assume(simplifier, state, condition);
    if (part == state) throw Unsupported{"a rule must take apart a term that is not known well enough", split.term};
    if (part) parts.push_back({std::move(*part), condition});
  }
  return parts;
}

Terms computations_in(const Symbols& symbols, const Term& configuration) {
  const Configuration& cells = symbols.definition().configuration;
  Terms computations;
  for_each_subterm(configuration, [&](const Term& part) {
    const Symbol& head = symbols.signature()[part.symbol()];
    if (head.kind != SymbolKind::Cell || !cells.cells[head.cell].is_leaf()) return true;
    if (head.cell == cells.main) computations.push_back(part[0]);
    return false;
  });
  return computations;
}

}  // namespace kcore::symbolic
