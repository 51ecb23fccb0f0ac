#include "krun/tools/explain/computations.hpp"

#include <unordered_map>

#include "kcore/machine/ends.hpp"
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

}  // namespace

std::vector<Term> computations_in(const kcore::Definition& definition, const Term& configuration) {
  std::vector<Term> computations;
  for (const Term& cell : main_cells(definition, configuration)) computations.push_back(cell[0]);
  return computations;
}

std::vector<Term> unfinished_computations(Session& session) {
  std::vector<Term> computations;
  const Term configuration = session.machine.configuration();
  for (const Term& cell : unfinished_cells(session.machine, *session.language.definition, configuration)) {
    computations.push_back(cell[0]);
  }
  return computations;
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
