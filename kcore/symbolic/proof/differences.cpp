#include "kcore/symbolic/proof/differences.hpp"

#include <algorithm>

#include "kcore/symbolic/proof/goal.hpp"
#include "kcore/symbolic/terms/collections.hpp"
#include "kcore/term/map.hpp"

namespace kcore::symbolic {
namespace {

class Comparison {
 public:
  Comparison(Simplifier& simplifier, const State& state) : with_(simplifier), names_(state.names) {}

  void compare(const Pattern& pattern, const Term& term, CellId around) {
    if (fits(pattern, term)) return;
    const Symbol head = with_.symbols.signature()[term.symbol()];
    const size_t known = places.size();
    if (const Term whole =
            head.kind == SymbolKind::Cell && !pattern.is(PatternKind::Apply) ? value_of(pattern) : Term();
        whole && whole.is(term.symbol())) {
      for (size_t index = 0; index < whole.arguments().size(); ++index)
        compare(Pattern::literal(whole[index], SortId::K), term[index], head.cell);
      return;
    }
    if (head.kind == SymbolKind::Cell && pattern.is(PatternKind::Apply) && term.is(pattern.symbol)) {
      for (size_t index = 0; index < pattern.children.size(); ++index)
        compare(pattern.children[index], term[index], head.cell);
      return;
    }
    if (is_collection(pattern) && !pattern.is(PatternKind::List) && head.sort == pattern.sort)
      compare_entries(pattern, term, around);
    if (places.size() == known && !holds_cells(around)) places.push_back({around, {}, term, value_of(pattern)});
  }

  std::vector<Difference> places;

 private:
  bool holds_cells(CellId cell) const {
    return cell != CellId::None && !with_.symbols.definition().configuration.cells[cell].is_leaf();
  }

  void compare_entries(const Pattern& pattern, const Term& term, CellId around) {
    const Unordered whole(with_, pattern.kind, term);
    for (const Pattern& entry : pattern.children) {
      if (!entry.is(PatternKind::Element)) continue;
      if (holds_cells(around) && map_size(whole.known) == 1) {
        const auto instance = map_entries(whole.known)[0];
        compare(entry.children.back(), pattern.is(PatternKind::Map) ? instance.second : instance.first, around);
        continue;
      }
      const Term key = pattern.is(PatternKind::Map) ? value_of(entry.children[0]) : Term();
      const Term* value = key ? map_find(whole.known, key) : nullptr;
      if (value != nullptr && holds_cells(around)) {
        compare(entry.children[1], *value, around);
      } else if (value != nullptr ? !fits(entry.children[1], *value)
                                  : key && with_.symbols.is_value(key) && with_.decide(whole.has(key)) == false) {
        places.push_back({around, key, value != nullptr ? *value : Term(), value_of(entry.children[1])});
      }
    }
  }

  bool fits(const Pattern& pattern, const Term& term) {
    const Subject subject{&pattern, term};
    Term some = Term::boolean(false);
    for (Match& found : match(with_, {&subject, 1}, names_).found) {
      solve_for_unknowns(with_, found);
      some = with_.either(some, for_some_unknowns(with_, found));
    }
    return with_.decide(some) == true;
  }

  Term value_of(const Pattern& pattern) {
    Bindings names = names_;
    for_each_variable(pattern, [&](const Pattern& variable) {
      if (is_unknown(variable))
        names.emplace(variable.name,
                      with_.symbols.variable(variable.name.starts_with("?__") ? "?_" : variable.name, variable.sort));
    });
    try {
      return with_.apart([&] { return with_.evaluate(pattern, names); }).value;
    } catch (const Unsupported&) {
      return {};
    }
  }

  Simplifier& with_;
  Bindings names_;
};

}  // namespace

Differences differences_from(Simplifier& simplifier, const Claim& claim, const State& state) {
  const Term arrival = arrival_of(simplifier, claim, state).condition;
  Differences nearest;
  for (const Outcome& outcome : claim.outcomes) {
    Comparison comparison(simplifier, state);
    comparison.compare(outcome.right, state.configuration, CellId::None);
    if (&outcome == claim.outcomes.data() || comparison.places.size() < nearest.places.size())
      nearest.places = std::move(comparison.places);
  }
  if (!nearest.places.empty()) return nearest;
  nearest.conditions = simplifier.conjuncts_of(arrival);
  std::erase_if(nearest.conditions, [&](const Term& condition) { return simplifier.decide(condition) == true; });
  return nearest;
}

}  // namespace kcore::symbolic
