// How a Trace gets its values into registers.
#include "kcore/special/trace.hpp"
#include "kcore/term/heap.hpp"

namespace kcore::special {

Register Trace::emit(Operation operation, bool has_result) {
  if (has_result) {
    if (block_->end_register == kMaxRegisters) throw Opaque();
    operation.to = Register{block_->end_register++};
  }
  block_->operations.push_back(operation);
  return operation.to;
}

Register Trace::emit_constant(Word word) {
  const auto found = constant_registers_.find(word);
  if (found != constant_registers_.end()) return found->second;
  return constant_registers_[word] = emit({.action = Action::Constant, .word = word}, true);
}

Exit* Trace::exit_here(Exit::Kind kind) {
  if (block_->snapshots.empty() || block_->snapshots.back().time != time_) block_->snapshots.push_back(before_step_);
  block_->snapshots.back().may_have_deferred = may_have_deferred_;
  const auto snapshot = static_cast<uint32_t>(block_->snapshots.size() - 1);
  return &block_->exits.emplace_back(
      Exit{.block = block_.get(), .snapshot = snapshot, .failures = time_ == 1 ? failures_ : 0, .kind = kind});
}

void Trace::require(Action action, Register a, Register b, Word word) {
  if (b != Register::None && !comparisons_.insert({action, a, b}).second) return;
  emit({.action = action, .a = a, .b = b, .word = word, .exit = exit_here()});
}

Register Trace::borrowed(ValueId id) {
  if (is_constant(id)) return emit_constant(example(id).word());
  if (at(id).reg != Register::None) return at(id).reg;
  Register reg = Register::None;
  switch (at(id).kind) {
    case Value::Kind::Stored: reg = emit({.action = Action::LoadStored, .word = at(id).index}, true); break;
    case Value::Kind::Field:
      reg = emit({.action = Action::LoadField, .a = borrowed(at(id).parent), .word = at(id).index}, true);
      break;
    case Value::Kind::Update: copy_updated_map(id); return borrowed(id);
    default:
      reg = build(id);
      emit({.action = Action::Defer, .a = reg});
      may_have_deferred_ = true;
  }
  return at(id).reg = reg;
}

Register Trace::owned(ValueId id) {
  if (at(id).kind == Value::Kind::Node && at(id).reg == Register::None) return build(id);
  const Register reg = borrowed(id);
  if (const auto spare = spare_references_.find(id); spare != spare_references_.end()) {
    spare_references_.erase(spare);
  } else if (may_be_node(id)) {
    emit({.action = Action::Retain, .a = reg, .word = knows_symbol(id) ? kIsNode : kMayBeNode});
  }
  return reg;
}

// Whoever gets the node keeps it until the slots are written, so its register stays good.
Register Trace::build(ValueId id) {
  const bool is_link = at(id).symbol == SymbolId::ListLink;
  boost::container::small_vector<Register, 8> fields;
  for (const ValueId field : ValueIds(at(id).fields)) fields.push_back(owned(field));
  if (is_link) fields.push_back(emit_constant(0));
  const Word header = Word{at(id).size} << 32 | index_of(at(id).symbol);
  const Register node =
      emit({.action = Action::Allocate, .count = static_cast<uint32_t>(fields.size()), .word = header}, true);
  for (size_t index = 0; index < fields.size(); ++index)
    emit({.action = Action::SetField, .a = node, .b = fields[index], .word = index});
  if (is_link) emit({.action = Action::SetLength, .a = node, .b = fields[1]});
  at(id).built_since = time_;
  return at(id).reg = node;
}

}  // namespace kcore::special
