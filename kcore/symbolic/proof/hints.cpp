#include "kcore/symbolic/proof/hints.hpp"

#include <algorithm>

#include "kcore/term/sequence.hpp"
#include "kcore/term/transform.hpp"

namespace kcore::symbolic {
namespace {

std::optional<Split> split_for(Simplifier& with, const Term& call) {
  const auto rules = with.theory.equations.find(call.symbol());
  if (rules == with.theory.equations.end() || !with.symbols.is_opaque(call)) return std::nullopt;
  for (const WholeRule& rule : rules->second) {
    std::vector<Subject> subjects;
    for (size_t index = 0; index < call.arguments().size(); ++index)
      subjects.push_back({&rule.left.children[index], call[index]});
    if (Matches matches = match(with, subjects); matches.split) return matches.split;
  }
  return std::nullopt;
}

}  // namespace

bool has_come_to_unknown_rest(const Symbols& symbols, const State& state) {
  Terms computations = computations_in(symbols, state.configuration);
  std::erase(computations, empty_sequence());
  return !computations.empty() && std::ranges::all_of(computations, [&](const Term& computation) {
    const Term& first = is_sequence(computation) ? computation[0] : computation;
    return symbols.is_variable(first) && symbols.sort_of(first) == SortId::K;
  });
}

std::optional<Split> split_for_calls(Simplifier& simplifier, const Term& condition) {
  Terms terms = simplifier.facts;
  terms.push_back(condition);
  std::optional<Split> split;
  for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
    for_each_subterm(*term, [&](const Term& part) {
      if (!split) split = split_for(simplifier, part);
      return !split;
    });
  }
  return split;
}

}  // namespace kcore::symbolic
