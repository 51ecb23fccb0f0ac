#include "kcore/special/program.hpp"

#include "kcore/term/transform.hpp"

namespace kcore::special {
namespace {

constexpr uint32_t kSightingsBeforeHolding = 2;
constexpr uint32_t kSightingsBeforeMarking = 6;

// Null if the rule takes whatever is there.
const Pattern* top_of(const SlotRewrite& used) {
  const Pattern& left = used.left;
  const Pattern& top = left.is(PatternKind::Sequence) && !left.children.empty() ? left.children[0] : left;
  return top.is(PatternKind::Apply) ? &top : nullptr;
}

SlotId most_matched_stack(const RuleSet& rules) {
  std::vector<size_t> matches(rules.layout.slots.size());
  for (const Rewrite& rewrite : rules.rewrites) {
    for (const SlotRewrite& used : rewrite.slots)
      matches[index_of(used.slot)] += holds_stack(rules.layout.slots[used.slot]) && top_of(used) != nullptr;
  }
  SlotId best = rules.layout.k;
  for (const SlotId slot : rules.layout.slots.ids()) {
    if (matches[index_of(slot)] > (best == SlotId::None ? 0 : matches[index_of(best)])) best = slot;
  }
  return best;
}

}  // namespace

void mark_as_program(const Term& term) {
  for_each_subterm(term, [](const Term& part) {
    if (!part.is_application()) return true;
    const bool is_new = (part.node()->hash & Node::kStatic) == 0;
    part.node()->hash |= Node::kStatic;
    return is_new;
  });
}

ProgramFinder::ProgramFinder(const Code& code)
    : control_slot_(most_matched_stack(code.rules())), heads_a_rule_(code.signature().symbols().size()) {
  for (const Rewrite& rewrite : code.rules().rewrites) {
    const SlotRewrite* used = find_slot(rewrite.slots, control_slot_);
    if (const Pattern* top = used != nullptr ? top_of(*used) : nullptr) heads_a_rule_[index_of(top->symbol)] = true;
  }
}

// Near its top it has several subterms that rules run, and no collection, which would be data.
bool ProgramFinder::looks_like_code(const Term& term) const {
  constexpr size_t kNodesLookedAt = 32;
  boost::container::small_vector<const Term*, 2 * kNodesLookedAt> queue{&term};
  size_t runnable = 0;
  for (size_t next = 0; next < std::min(queue.size(), kNodesLookedAt); ++next) {
    const SymbolId symbol = queue[next]->symbol();
    if (symbol >= SymbolId::MapTable && symbol <= SymbolId::ListTree) return false;
    runnable += index_of(symbol) < heads_a_rule_.size() && heads_a_rule_[index_of(symbol)];
    for (const Term& argument : queue[next]->arguments()) queue.push_back(&argument);
  }
  return runnable >= 3;
}

void ProgramFinder::sight(const Term& term) {
  if (!term.is_application() || term.is_unique() || (term.node()->hash & Node::kStatic)) return;
  Candidate& candidate = candidates_[term.word() / sizeof(Node) % candidates_.size()];
  if (candidate.word != term.word()) candidate = {term.word()};
  ++candidate.sightings;
  if (candidate.sightings == kSightingsBeforeHolding && looks_like_code(term)) candidate.held = term;
  if (candidate.sightings == kSightingsBeforeMarking && candidate.held)
    mark_as_program(std::exchange(candidate, {}).held);
}

void ProgramFinder::look_at(const Term& stack) {
  if (!stack.is_node()) return;
  sight(stack[0]);
  for (const Term& argument : stack[0].arguments()) sight(argument);
}

}  // namespace kcore::special
