#include "kcore/search/collection_use.hpp"

#include <algorithm>

#include "kcore/lower/plain_rule.hpp"
#include "kcore/search/key_use.hpp"
#include "kcore/search/members.hpp"

namespace kcore {
namespace {

bool is_frame(const Pattern& rest, const Rewrite& rule, const SlotRewrite& part) {
  if (!rest.is(PatternKind::Variable)) return false;
  if (!part.right) return is_anonymous(rest) || occurrences(rule, rest.name) == 1;
  const auto is_rest = [&](const Pattern& child) { return are_one_term(child, rest); };
  return is_collection(*part.right) && std::ranges::any_of(part.right->children, is_rest) &&
         occurrences(rule, rest.name) == 2;
}

// Whether <k> gives a variable to another slot's pattern.
bool is_led_by_k(const Layout& layout, const Rewrite& rule) {
  const SlotRewrite* k = find_slot(rule.slots, layout.k);
  if (k == nullptr) return false;
  bool is_led = false;
  for_each_variable(k->left, [&](const Pattern& variable) {
    for (const SlotRewrite& other : rule.slots)
      is_led |= &other != k && !is_anonymous(variable) && occurrences(other.left, variable.name) > 0;
  });
  return is_led;
}

// A split collection must be put together for each rule that does not go member by member, so those must be few.
bool has_actors(const RuleSet& rules, SlotId slot, const std::vector<Split>& splits) {
  int balance = 0;
  bool members_change = false;
  for (const Rewrite& rule : rules.rewrites) {
    const SlotRewrite* part = find_slot(rule.slots, slot);
    if (part == nullptr || use_of_collection(rule, *part).only_adds()) continue;
    const bool has_actor = std::ranges::any_of(rule.slots, [&](const SlotRewrite& other) {
      return splits[index_of(other.slot)] == Split::Actors && tries_each_member(rules.layout, rule, other);
    });
    const bool members_act = !has_actor && tries_each_member(rules.layout, rule, *part);
    balance += members_act ? 1 : -1;
    members_change |= members_act && part->right;
  }
  return members_change && balance >= 0;
}

bool is_used_by_key(const Signature& signature, const RuleSet& rules, SlotId slot) {
  const auto reads_it = [&](const Equation& equation) { return find_slot(equation.reads, slot) != nullptr; };
  if (std::ranges::any_of(rules.equations, reads_it)) return false;
  int balance = 0;
  bool entries_change = false;
  for (const Rewrite& rule : rules.rewrites) {
    const SlotRewrite* part = find_slot(rule.slots, slot);
    if (part == nullptr) continue;
    Rewrite marked = rule;
    std::vector<SlotId> keyed{slot};
    watch_keys(signature, marked, keyed);
    balance += keyed.empty() ? -1 : 1;
    entries_change |= !keyed.empty() && part->right;
  }
  return entries_change && balance > 0;
}

}  // namespace

CollectionUse use_of_collection(const Rewrite& rule, const SlotRewrite& part) {
  const Pattern& left = part.left;
  // An optional cell that must be absent.
  if (left.is(PatternKind::Sequence)) return {.is_closed = left.children.empty()};
  if (!is_collection(left)) return {.frame = is_frame(left, rule, part) ? &left : nullptr};
  CollectionUse use{.is_closed = true};
  for (const Pattern& child : left.children) {
    if (child.is(PatternKind::Element)) {
      ++use.elements;
    } else {
      use.is_closed = false;
      if (is_frame(child, rule, part)) use.frame = &child;
    }
  }
  return use;
}

bool tries_each_member(const Layout& layout, const Rewrite& rule, const SlotRewrite& part) {
  const Slot& slot = layout.slots[part.slot];
  const bool is_level = slot.holds_instances && std::ranges::count(layout.levels, slot.cell) > 0;
  return !is_level && slot.level == rule.level && use_of_collection(rule, part).elements > 0 &&
         !is_led_by_k(layout, rule);
}

std::vector<Split> choose_splits(const Definition& definition, const RuleSet& rules) {
  const Layout& layout = rules.layout;
  std::vector<Split> splits(layout.slots.size(), Split::No);
  for (const CellId level : layout.levels) {
    const SlotId slot = layout.cells[level].instances;
    if (collection_in(definition, layout.slots[slot])) splits[index_of(slot)] = Split::Actors;
  }
  // Where a rule names several collections, repeated cells are likelier to act than a Map, and a Map than a Set.
  const auto rank_of = [](const Slot& slot) { return slot.holds_instances ? 0 : slot.sort == SortId::Map ? 1 : 2; };
  for (const int rank : {0, 1, 2}) {
    for (const SlotId id : layout.slots.ids()) {
      const Slot& slot = layout.slots[id];
      const std::optional<Multiplicity> kind = collection_in(definition, slot);
      const bool is_in_thread = slot.level > 0 && slot.level == layout.levels.size();
      Split& split = splits[index_of(id)];
      if (rank_of(slot) != rank || is_in_thread || split != Split::No || !kind) continue;
      if (has_actors(rules, id, splits)) {
        split = Split::Actors;
      } else if (has_keys(*kind) && is_used_by_key(definition.signature, rules, id)) {
        split = Split::Entries;
      }
    }
  }
  return splits;
}

}  // namespace kcore
