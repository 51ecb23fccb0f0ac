// The end of a block: the slots get their new contents, and the old ones are taken apart as far as they are known.
#include <algorithm>

#include "kcore/special/trace.hpp"
#include "kcore/term/heap.hpp"

namespace kcore::special {

using Kind = Value::Kind;

void Trace::take_arguments(ValueId id, const Word*& next, std::vector<ValueId>& arguments) {
  const Word part = *next++;
  if (part == Outline::kHole) {
    arguments.push_back(id);
  } else if (!Outline::is_application(part)) {
    word(id);
  } else {
    symbol(id);
    for (uint32_t index = 0; index < Outline::arity(part); ++index) take_arguments(field(id, index), next, arguments);
  }
}

void Trace::mark_wanted(ValueId id, std::set<ValueId>& wanted) const {
  const Value& value = (*this)[id];
  if (!wanted.insert(id).second || value.kind != Kind::Node || value.reg != Register::None) return;
  for (const ValueId field : value.fields) mark_wanted(field, wanted);
}

// Opening a node that has no other holder frees it and touches no count, and its fields can move on to the new
// contents.
void Trace::plan_release(ValueId id, const std::set<ValueId>& wanted, std::vector<ValueId>& opened) {
  const SymbolId symbol = at(id).symbol;
  const bool has_fixed_fields = symbol == SymbolId::MapRecord
                                    ? at(id).shape_since != kNever
                                    : symbol == SymbolId::ListLink || symbol >= SymbolId::Sequence;
  if (!knows_symbol(id) || is_constant(id) || !at(id).seemed_unshared || !has_fixed_fields || wanted.contains(id)) {
    spare_references_.insert(id);
    return;
  }
  borrowed(id);
  opened.push_back(id);
  const size_t count = held_terms(example(id).node()).size();
  for (uint32_t index = 0; index < count; ++index) {
    const ValueId child = field(id, index);
    borrowed(child);
    plan_release(child, wanted, opened);
  }
}

void Trace::remove_dead_operations() {
  Block& block = *block_;
  const auto is_own = [&](Register reg) { return reg != Register::None && index_of(reg) >= block.first_register; };
  block.is_kept.resize(block.end_register - block.first_register);
  std::vector<bool> seen(block.values.size());
  std::vector<ValueId> pending;
  for (const Snapshot& snapshot : block.snapshots)
    pending.insert(pending.end(), snapshot.slots.begin(), snapshot.slots.end());
  while (!pending.empty()) {
    const ValueId id = pending.back();
    pending.pop_back();
    if (id == ValueId::None || seen[index_of(id)]) continue;
    seen[index_of(id)] = true;
    const Value& value = block.values[id];
    const bool is_in_register = value.kind == Kind::Computed || value.built_since < time_;
    if (is_in_register && is_own(value.reg)) block.is_kept[index_of(value.reg) - block.first_register] = true;
    pending.push_back(value.parent);
    if (value.kind == Kind::Node) pending.insert(pending.end(), value.fields.begin(), value.fields.end());
  }

  std::vector<bool> is_used = block.is_kept;
  std::vector<Operation> live;
  for (auto operation = block.operations.rbegin(); operation != block.operations.rend(); ++operation) {
    if (operation->action <= Action::Find && !is_used[index_of(operation->to) - block.first_register]) continue;
    for (const Register reg : {operation->a, operation->b}) {
      if (is_own(reg)) is_used[index_of(reg) - block.first_register] = true;
    }
    live.push_back(*operation);
  }
  block.operations = std::vector(live.rbegin(), live.rend());
}

std::unique_ptr<Block> Trace::finish(Anchor& target, SlotId k) {
  // This is the only way from one block to an anchor, so every cycle of blocks takes a step, and counts it.
  if (steps_from_anchor() == 0 && target.entry.kind != Exit::Kind::End) throw Opaque();
  std::vector<ValueId> contents = slots_;
  if (k != SlotId::None) {
    const Word* next = target.outline.parts.data();
    take_arguments(slots_[index_of(k)], next, contents);
    contents[index_of(k)] = contents.back();
    contents.pop_back();
  }
  const auto is_unchanged = [&](Location location) {
    if (location >= contents.size() || location >= stored_.size()) return false;
    const ValueId now = contents[location];
    const ValueId before = stored_[location];
    return now == before || (is_constant(now) && is_constant(before) && example(now).word() == example(before).word());
  };

  std::set<ValueId> wanted;
  for (Location location = 0; location < contents.size(); ++location) {
    if (!is_unchanged(location)) mark_wanted(contents[location], wanted);
  }
  std::vector<ValueId> opened;
  for (Location location = 0; location < stored_.size(); ++location) {
    if (is_unchanged(location)) continue;
    borrowed(stored_[location]);
    plan_release(stored_[location], wanted, opened);
  }
  std::vector<Operation> stores;
  for (Location location = 0; location < contents.size(); ++location) {
    if (!is_unchanged(location))
      stores.push_back({.action = Action::Store, .a = owned(contents[location]), .word = location});
  }
  for (const Operation& store : stores) emit(store);
  for (const ValueId id : opened)
    emit({.action = Action::Open, .a = borrowed(id), .word = held_terms(example(id).node()).size()});
  for (const ValueId id : spare_references_) {
    const bool is_cached_tree =
        at(id).kind == Kind::Field && at(id).index == 2 && at(at(id).parent).symbol == SymbolId::ListLink;
    const Word certainty = is_cached_tree ? kMayBeNothing : knows_symbol(id) ? kIsNode : kMayBeNode;
    if (may_be_node(id)) emit({.action = Action::Release, .a = borrowed(id), .word = certainty});
  }
  if (may_have_deferred_) emit({.action = Action::ReleaseDeferred});
  emit({.action = Action::Jump, .word = steps_from_anchor(), .exit = &target.entry});
  block_->operations.front().word = steps_from_anchor();

  remove_dead_operations();
  for (Value& value : block_->values) {
    if (value.constant_since == kNever) value.example = Term();
  }
  return std::move(block_);
}

}  // namespace kcore::special
