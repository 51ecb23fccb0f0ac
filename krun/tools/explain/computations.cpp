#include "krun/tools/explain/computations.hpp"

#include <unordered_map>

#include "kcore/model/cells.hpp"
#include "kcore/term/sequence.hpp"

namespace krun {
namespace {

using kcore::Term;

// Goes down a stack and remembers how many items lay above each of its tails.
struct Descent {
  explicit Descent(const Term& computation) : top(kcore::to_stack(computation)), rest(top) { above[rest.word()] = 0; }

  void advance() {
    if (!rest.is_node()) return;
    items.push_back(rest[0]);
    rest = rest[1];
    above[rest.word()] = items.size();
  }

  // Goes back up to where the other stands, if it came past there.
  bool meet(const Descent& other) {
    const auto found = above.find(other.rest.word());
    if (found == above.end()) return false;
    items.resize(found->second);
    rest = other.rest;
    return true;
  }

  Term top;  // keeps the addresses in `above` from being used again
  Term rest;
  std::vector<Term> items;
  std::unordered_map<kcore::Word, size_t> above;
};

void add_computations_of(const kcore::Definition& definition, const Term& instance, std::vector<Term>& computations) {
  if (declaration_of(definition, instance)->is_leaf()) return computations.push_back(instance[0]);
  for (Term& computation : computations_in(definition, instance)) computations.push_back(std::move(computation));
}

}  // namespace

std::vector<Term> computations_in(const kcore::Definition& definition, const Term& configuration) {
  std::vector<Term> computations;
  for (const Term& cell : main_cells(definition, configuration)) computations.push_back(cell[0]);
  return computations;
}

std::vector<Term> unfinished_computations(Session& session) {
  std::vector<Term> computations;
  for (const Term& cell : stuck_cells(session, session.machine.configuration())) computations.push_back(cell[0]);
  return computations;
}

ComputationChanges computation_changes(const Language& language, const kcore::StepEvent& step) {
  const kcore::Definition& definition = *language.definition;
  const kcore::Layout& layout = language.rules.layout;
  ComputationChanges changes;
  if (const auto* own = step.change_of(layout.k)) changes.own = *own;

  const auto gone = std::ranges::find_if(step.focus, [](const auto& instance) { return !instance.after; });
  if (gone != step.focus.end()) add_computations_of(definition, gone->before, changes.removed);
  for (const kcore::CellId level : layout.levels) {
    const auto* others = step.change_of(layout.cells[level].instances);
    if (others == nullptr) continue;
    const kcore::Multiplicity multiplicity = definition.configuration.cells[level].multiplicity;
    std::vector<Term> before = instances_in(others->before, multiplicity);
    std::vector<Term> after = instances_in(others->after, multiplicity);
    remove_common(before, after);
    for (const Term& instance : before) add_computations_of(definition, instance, changes.removed);
    for (const Term& instance : after) add_computations_of(definition, instance, changes.added);
  }
  remove_common(changes.removed, changes.added);
  return changes;
}

void remove_common(std::vector<Term>& one, std::vector<Term>& other) {
  std::unordered_map<Term, ptrdiff_t, kcore::TermHash> surplus;
  for (const Term& term : one) ++surplus[term];
  std::erase_if(other, [&](const Term& term) { return surplus[term]-- > 0; });
  std::erase_if(one, [&](const Term& term) { return surplus[term]-- <= 0; });
}

std::vector<Term> top_items(const Term& computation, size_t count) {
  std::vector<Term> items;
  for (Term rest = kcore::to_stack(computation); rest.is_node() && items.size() < count; rest = rest[1]) {
    items.push_back(rest[0]);
  }
  return items;
}

TopChange top_change(const Term& before, const Term& after) {
  Descent from(before);
  Descent to(after);
  while (!from.meet(to) && !to.meet(from)) {
    from.advance();
    to.advance();
  }
  TopChange change{std::move(from.items), std::move(to.items), from.rest.is_node()};
  while (!change.removed.empty() && !change.added.empty() && are_equal(change.removed.back(), change.added.back())) {
    change.removed.pop_back();
    change.added.pop_back();
    change.has_rest = true;
  }
  return change;
}

}  // namespace krun
