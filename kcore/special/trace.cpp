#include "kcore/special/trace.hpp"

#include "kcore/special/maps.hpp"
#include "kcore/special/snapshot.hpp"

namespace kcore::special {
namespace {

using Kind = Value::Kind;

// Copies the values of a snapshot into a new trace, with all that was certain of them when the exit was taken.
class Inheritance {
 public:
  Inheritance(ExitState& state, ValueGraph& values) : state_(state), values_(values) {}

  ValueIds copy_all(const ValueIds& old) {
    ValueIds copies;
    for (const ValueId id : old) copies.push_back(copy(id));
    return copies;
  }

 private:
  ValueId copy(ValueId old) {
    if (const auto found = copies_.find(old); found != copies_.end()) return found->second;
    const Value& before = state_.values()[old];
    if (before.kind == Kind::Constant) return values_.constant(before.example);
    if (before.kind == Kind::Virtual) return copies_[old] = copy_virtual(before);
    const ValueId id =
        before.kind == Kind::Field ? values_.field(copy(before.parent), before.position) : copy_opaque(old, before);
    copies_[old] = id;
    copy_facts(before, id);
    return id;
  }

  ValueId copy_virtual(const Value& before) {
    const ValueId id = values_.node(before.symbol, before.size, copy_all(before.fields));
    if (state_.holds(before.built_since) && values_.is_virtual(id)) {
      values_[id].reg = before.reg;
      values_[id].built_since = 0;
    }
    return id;
  }

  // A location is loaded again if need be, but a computed value stays in its register.
  ValueId copy_opaque(ValueId old, const Value& before) {
    return values_.add({.kind = before.kind,
                        .location = before.location,
                        .reg = before.kind == Kind::Computed ? before.reg : Register::None,
                        .depth = before.depth,
                        .example = Term::share(state_.word_of(old))});
  }

  // Guards on the way to the exit need not be made again, on the value or on its fields.
  void copy_facts(const Value& before, ValueId id) {
    if (state_.holds(before.constant_since)) values_[id].constant_since = 0;
    if (state_.holds(before.shape_since)) values_[id].shape_since = 0;
    if (!state_.holds(before.symbol_since)) return;
    values_[id].symbol_since = 0;
    for (const ValueId field : before.fields) {
      if (field != ValueId::None && state_.holds(state_.values()[field].symbol_since)) copy(field);
    }
  }

  ExitState& state_;
  ValueGraph& values_;
  std::unordered_map<ValueId, ValueId> copies_;
};

}  // namespace

Trace::Trace(Runtime& runtime, const Exit& from)
    : runtime(runtime),
      block(std::make_unique<Block>()),
      values(block->values),
      builder(*block, values, from),
      inherited_steps_(from.block->snapshots[from.snapshot].steps) {
  ExitState state(runtime, from);
  Inheritance inheritance(state, values);
  stored = inheritance.copy_all(state.snapshot().stored);
  slots = inheritance.copy_all(state.snapshot().slots);
  builder.begin_step(inherited_steps_, slots, stored);
  // The number of steps is filled in when the block is finished.
  builder.emit_guard({.action = Action::GuardSteps}, Exit::Kind::OutOfSteps);
}

int Trace::control_depth() const {
  int depth = 0;
  for (const ValueId slot : slots) depth += values[slot].depth;
  return depth;
}

void Trace::end_step() {
  record_updates_of_slots(*this);
  builder.begin_step(steps_from_anchor() + 1, slots, stored);
}

}  // namespace kcore::special
