#include "kcore/special/checks.hpp"

#include <cassert>
#include <unordered_map>

#include "kcore/term/heap.hpp"

namespace kcore::special {

#ifdef NDEBUG

void assert_well_formed(const Block&) {}
void assert_reference_counts(std::span<const Word>) {}

#else

void assert_well_formed(const Block& block) {
  const Operation& first = block.operations.front();
  const Operation& last = block.operations.back();
  assert(first.action == Action::GuardSteps && last.action == Action::Jump && first.steps == last.steps);
  assert(last.steps > 0 || last.exit->kind == Exit::Kind::ToPlainMachine);

  std::vector<bool> is_assigned(block.end_register - block.first_register);
  const auto has_value = [&](Register reg) {
    return index_of(reg) < block.first_register || is_assigned.at(index_of(reg) - block.first_register);
  };
  bool has_stored = false;
  for (const Operation& operation : block.operations) {
    for_each_source(operation, [&](Register reg) { assert(has_value(reg)); });
    if (operation.to != Register::None) {
      assert(!has_value(operation.to));
      is_assigned[index_of(operation.to) - block.first_register] = true;
    }
    if (operation.exit != nullptr && &operation != &last) {
      assert(!has_stored && operation.exit->block == &block && operation.exit->snapshot < block.snapshots.size());
    }
    assert(!has_stored || (operation.action != Action::LoadStored && operation.action != Action::LoadField));
    has_stored |= operation.action == Action::Store;
  }
  for (size_t index = 0; index < block.is_kept.size(); ++index) assert(!block.is_kept[index] || is_assigned[index]);
}

void assert_reference_counts(std::span<const Word> roots) {
  // It runs at every exit. What a block has touched is near the slots.
  constexpr size_t kNodesVisited = 64;
  std::unordered_map<Node*, uint32_t> holders;
  std::vector<Node*> queue;
  const auto count = [&](Word word) {
    if (word == 0 || !is_node(word)) return;
    const uint32_t found = ++holders[node_of(word)];
    assert(node_of(word)->references >= found);
    if (found == 1) queue.push_back(node_of(word));
  };
  for (const Word root : roots) count(root);
  for (size_t next = 0; next < std::min(queue.size(), kNodesVisited); ++next) {
    const std::span<Term> held = held_terms(queue[next]);
    for (const Term& term : held.first(std::min(held.size(), kNodesVisited))) count(term.word());
  }
}

#endif

}  // namespace kcore::special
