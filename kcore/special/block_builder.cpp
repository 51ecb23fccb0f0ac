#include "kcore/special/block_builder.hpp"

#include <algorithm>
#include <array>
#include <boost/container/small_vector.hpp>
#include <cassert>

#include "kcore/special/runtime.hpp"

namespace kcore::special {

BlockBuilder::BlockBuilder(Block& block, ValueGraph& values, const Exit& from)
    : may_have_deferred(from.block->snapshots[from.snapshot].may_have_deferred),
      block_(block),
      values_(values),
      failures_(from.kind == Exit::Kind::Anchor ? 0 : from.failures + 1) {
  block.anchor = from.block->anchor;
  block.first_register = block.end_register = from.block->end_register;
}

void BlockBuilder::begin_step(uint32_t steps_from_anchor, ValueIds slots, ValueIds stored) {
  assert(std::ranges::none_of(slots, [this](ValueId id) { return values_.is_update(id); }));
  before_step_ = {time() + 1, steps_from_anchor, may_have_deferred, std::move(slots), std::move(stored)};
}

Register BlockBuilder::emit_result(Operation operation) {
  if (block_.end_register == kMaxRegisters) throw AbortTrace();
  operation.to = Register{block_.end_register++};
  emit(operation);
  return operation.to;
}

Register BlockBuilder::emit_constant(Word word) {
  const auto found = constant_registers_.find(word);
  if (found != constant_registers_.end()) return found->second;
  return constant_registers_[word] = emit_result({.action = Action::Constant, .constant = word});
}

// All exits of one step share its snapshot.
Exit* BlockBuilder::add_exit(Exit::Kind kind) {
  if (block_.snapshots.empty() || block_.snapshots.back().time != time()) block_.snapshots.push_back(before_step_);
  block_.snapshots.back().may_have_deferred = may_have_deferred;
  const auto snapshot = static_cast<uint32_t>(block_.snapshots.size() - 1);
  return &block_.exits.emplace_back(
      Exit{.block = &block_, .snapshot = snapshot, .failures = time() == 1 ? failures_ : 0, .kind = kind});
}

void BlockBuilder::emit_guard(Operation guard, Exit::Kind kind) {
  if (guard.b != Register::None && !comparisons_.insert({guard.action, guard.a, guard.b}).second) return;
  guard.exit = add_exit(kind);
  emit(guard);
}

Register BlockBuilder::emit_guarded_result(Operation operation) {
  operation.exit = add_exit(Exit::Kind::Side);
  return emit_result(operation);
}

Register BlockBuilder::emit_call(const Instruction& callee, std::span<const ValueId> operands) {
  // Getting an operand may take a call of its own, so none is set before all are at hand.
  boost::container::small_vector<Register, 8> registers;
  for (const ValueId operand : operands) registers.push_back(emit_borrowed(operand));
  for (uint32_t position = 0; position < registers.size(); ++position) {
    emit({.action = Action::SetOperand, .a = registers[position], .position = position});
  }
  may_have_deferred = true;
  return emit_guarded_result({.action = Action::Call, .callee = &callee});
}

Register BlockBuilder::emit_invoke(LazyExit& function, std::span<const ValueId> operands) {
  std::vector<Register> arguments;
  for (const ValueId operand : operands) arguments.push_back(emit_borrowed(operand));
  arguments.push_back(emit_constant(0));  // the caller, since the plain machine explains a failure
  return emit_deferred(emit_guarded_result({.action = Action::Invoke,
                                            .target = &function,
                                            .arguments = &block_.argument_lists.emplace_back(std::move(arguments))}));
}

Register BlockBuilder::emit_routine(Routine routine, std::span<const ValueId> operands, Word third) {
  Operation run{.action = Action::Run,
                .a = emit_borrowed(operands.front()),
                .b = emit_borrowed(operands.back()),
                .routine = routine};
  if (third != 0) run.c = emit_result({.action = Action::Constant, .is_address = true, .constant = third});
  return emit_deferred(emit_guarded_result(run));
}

Register BlockBuilder::emit_deferred(Register result, WordForm form) {
  emit({.action = Action::Defer, .a = result, .form = form});
  may_have_deferred = true;
  return result;
}

Register BlockBuilder::emit_borrowed(ValueId id) {
  if (values_.is_constant(id)) return emit_constant(values_.example(id).word());
  emit_copy_if_update(id);
  Value& value = values_[id];
  if (value.reg != Register::None) return value.reg;
  if (value.kind == Value::Kind::Stored)
    return value.reg = emit_result({.action = Action::LoadStored, .location = value.location});
  if (value.kind == Value::Kind::Field) {
    return value.reg =
               emit_result({.action = Action::LoadField, .a = emit_borrowed(value.parent), .position = value.position});
  }
  return emit_deferred(emit_build(id), WordForm::Node);
}

Register BlockBuilder::emit_owned(ValueId id) {
  if (values_.is_virtual(id) && values_[id].reg == Register::None) return emit_build(id);
  const Register reg = emit_borrowed(id);
  if (const auto spare = spare_references.find(id); spare != spare_references.end()) {
    spare_references.erase(spare);
  } else if (values_.may_be_node(id)) {
    emit({.action = Action::Retain, .a = reg, .form = values_.knows_symbol(id) ? WordForm::Node : WordForm::AnyTerm});
  }
  return reg;
}

// Whoever gets the node keeps it until the slots are written, so its register stays good.
Register BlockBuilder::emit_build(ValueId id) {
  assert(values_.is_virtual(id) && values_[id].built_since == kNever);
  Value& value = values_[id];
  const bool is_link = value.symbol == SymbolId::ListLink;
  boost::container::small_vector<Register, 8> fields;
  for (const ValueId field : value.fields) fields.push_back(emit_owned(field));
  if (is_link) fields.push_back(emit_constant(0));  // it has no tree yet
  const Register node = emit_result({.action = Action::Allocate,
                                     .field_count = static_cast<uint32_t>(fields.size()),
                                     .header = {value.symbol, value.size}});
  for (uint32_t position = 0; position < fields.size(); ++position) {
    emit({.action = Action::SetField, .a = node, .b = fields[position], .position = position});
  }
  if (is_link) emit({.action = Action::SetLength, .a = node, .b = fields[1]});
  value.built_since = time();
  return value.reg = node;
}

void BlockBuilder::emit_copy_if_update(ValueId id) {
  static constexpr Instruction kPut{.op = Op::Put, .count = 3};
  static constexpr Instruction kRemove{.op = Op::Remove, .count = 2};
  if (!values_.is_update(id)) return;
  Value& value = values_[id];
  value.reg = value.entry == ValueId::None ? emit_call(kRemove, std::array{value.parent, value.key})
                                           : emit_call(kPut, std::array{value.parent, value.key, value.entry});
  value.kind = Value::Kind::Computed;
  value.parent = value.key = value.entry = ValueId::None;
}

}  // namespace kcore::special
