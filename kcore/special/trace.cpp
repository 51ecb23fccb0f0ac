#include "kcore/special/trace.hpp"

#include <algorithm>

#include "kcore/machine/operations.hpp"
#include "kcore/term/heap.hpp"
#include "kcore/term/list.hpp"

namespace kcore::special {
namespace {

using Kind = Value::Kind;

// A definition that keeps a list of calls empties <k> for each, so an item of a list outweighs a few frames.
constexpr int kListItemDepth = 64;

int own_depth(SymbolId symbol) {
  return symbol == SymbolId::Sequence ? 1 : symbol == SymbolId::ListLink ? kListItemDepth : 0;
}

int depth_of_constant(const Term& term) {
  int depth = 0;
  for (const Term* rest = &term; depth < 8 * kListItemDepth && own_depth(rest->symbol()) > 0; rest = &(*rest)[1]) {
    depth += own_depth(rest->symbol());
  }
  return depth;
}

}  // namespace

Trace::Trace(Runtime& runtime, const Exit& from)
    : runtime_(runtime), signature_(runtime.interpreter->code().signature()), block_(std::make_unique<Block>()) {
  block_->anchor = from.block->anchor;
  block_->first_register = block_->end_register = from.block->end_register;
  failures_ = from.kind == Exit::Kind::Anchor ? 0 : from.failures + 1;
  ExitState state(runtime, from);
  std::unordered_map<ValueId, ValueId> known;
  for (const ValueId old : state.snapshot().stored) stored_.push_back(inherit(state, old, known));
  for (const ValueId old : state.snapshot().slots) slots_.push_back(inherit(state, old, known));
  inherited_steps_ = state.snapshot().steps;
  may_have_deferred_ = state.snapshot().may_have_deferred;
  before_step_ = {time_, inherited_steps_, may_have_deferred_, slots_, stored_};
  emit({.action = Action::RequireSteps, .exit = exit_here(Exit::Kind::OutOfSteps)});
}

ValueId Trace::inherit(ExitState& state, ValueId old, std::unordered_map<ValueId, ValueId>& known) {
  if (const auto found = known.find(old); found != known.end()) return found->second;
  const Value& before = state.values()[old];
  if (before.kind == Kind::Constant) return constant(before.example);
  ValueId id = ValueId::None;
  if (before.kind == Kind::Node) {
    ValueIds fields;
    for (const ValueId field : before.fields) fields.push_back(inherit(state, field, known));
    id = node(before.symbol, before.size, std::move(fields));
    if (state.holds(before.built_since) && at(id).kind == Kind::Node) {
      at(id).reg = before.reg;
      at(id).built_since = 0;
    }
    return known[old] = id;
  }
  if (before.kind == Kind::Field) {
    id = field(inherit(state, before.parent, known), before.index);
  } else {
    id = add({.kind = before.kind,
              .index = before.index,
              .depth = before.depth,
              .example = Term::share(state.word_of(old))});
    if (before.kind == Kind::Computed) at(id).reg = before.reg;
  }
  known[old] = id;
  if (state.holds(before.constant_since)) at(id).constant_since = 0;
  if (state.holds(before.shape_since)) at(id).shape_since = 0;
  if (!state.holds(before.symbol_since)) return id;
  at(id).symbol_since = 0;
  for (const ValueId field : before.fields) {
    if (field != ValueId::None && state.holds(state.values()[field].symbol_since)) inherit(state, field, known);
  }
  return id;
}

int Trace::control_depth() const {
  int depth = 0;
  for (const ValueId slot : slots_) depth += (*this)[slot].depth;
  return depth;
}

void Trace::end_step() {
  // Copying can still fail, so it comes before anything is changed.
  for (Location slot = 0; slot < slots_.size(); ++slot) {
    if (at(slots_[slot]).kind == Kind::Update && !can_update_in_place(slot)) copy_updated_map(slots_[slot]);
  }
  for (Location slot = 0; slot < slots_.size(); ++slot) {
    if (at(slots_[slot]).kind == Kind::Update) update_in_place(slot);
  }
  ++time_;
  before_step_ = {time_, steps_from_anchor(), may_have_deferred_, slots_, stored_};
}

ValueId Trace::add(Value value) {
  if (value.example) value.symbol = value.example.symbol();
  if (value.example.is_node()) {
    value.size = value.example.node()->size;
    value.seemed_unshared = value.example.node()->references <= 2;  // its holder's and the example's
  }
  return block_->values.add(std::move(value));
}

ValueId Trace::constant(Term term) {
  const auto [entry, is_new] = constants_.try_emplace(term.word());
  if (is_new) {
    const int depth = term ? depth_of_constant(term) : 0;
    entry->second =
        add({.constant_since = 0, .symbol_since = 0, .shape_since = 0, .depth = depth, .example = std::move(term)});
  }
  return entry->second;
}

ValueId Trace::computed(Register reg, Term term) {
  return add({.kind = Kind::Computed, .reg = reg, .example = std::move(term)});
}

// The node that all these fields were taken from, if that is what would be built again.
ValueId Trace::rebuilt(SymbolId symbol, uint32_t size, const ValueIds& fields) const {
  const ValueId parent = (*this)[fields[0]].parent;
  for (uint32_t index = 0; index < fields.size(); ++index) {
    const Value& field = (*this)[fields[index]];
    if (field.kind != Kind::Field || field.parent != parent || field.index != index) return ValueId::None;
  }
  const Value& whole = (*this)[parent];
  return whole.symbol == symbol && (symbol == SymbolId::ListLink || whole.size == size) ? parent : ValueId::None;
}

ValueId Trace::node(SymbolId symbol, uint32_t size, ValueIds fields) {
  if (fields.empty()) return constant(Term::constant(symbol));
  if (const ValueId same = rebuilt(symbol, size, fields); same != ValueId::None) return same;
  boost::container::small_vector<Term, 8> examples;
  int depth = own_depth(symbol);
  for (const ValueId field : fields) {
    if (at(field).kind == Kind::Update) copy_updated_map(field);
    examples.push_back(example(field));
    if (symbol == SymbolId::Sequence || symbol == SymbolId::ListLink) depth += field == fields[1] ? at(field).depth : 0;
  }
  Term term = make_node(symbol, size, {examples.data(), examples.size()});
  if (std::ranges::all_of(fields, [&](ValueId field) { return is_constant(field); })) return constant(std::move(term));
  return add({.kind = Kind::Node,
              .symbol_since = 0,
              .shape_since = 0,
              .depth = depth,
              .fields = std::move(fields),
              .example = std::move(term)});
}

ValueId Trace::field(ValueId id, uint32_t index) {
  if (at(id).kind == Kind::Node) return at(id).fields[index];
  if (index < at(id).fields.size() && at(id).fields[index] != ValueId::None) return at(id).fields[index];
  if (is_constant(id)) return constant(example(id)[index]);
  const int popped = own_depth(at(id).symbol);
  const int depth = index == 1 && popped > 0 ? at(id).depth - popped : 0;
  const ValueId child =
      add({.kind = Kind::Field, .parent = id, .index = index, .depth = depth, .example = example(id)[index]});
  if (at(id).fields.size() <= index) at(id).fields.resize(index + 1, ValueId::None);
  return at(id).fields[index] = child;
}

SymbolId Trace::symbol(ValueId id) {
  if (at(id).kind == Kind::Update) copy_updated_map(id);
  const SymbolId symbol = at(id).symbol;
  if (knows_symbol(id)) return symbol;
  const Term term = example(id);
  const bool is_program =
      term.is_application() && (term.node()->hash & Node::kStatic) && !signature_.has_sort(term, SortId::KResult);
  if (is_program ||
      (term.word() == immediate(symbol) && symbol != SymbolId::Bool && signature_[symbol].kind != SymbolKind::Token)) {
    word(id);
  } else {
    const Action action = term.is_small()  ? Action::RequireSmall
                          : term.is_node() ? Action::RequireNode
                                           : Action::RequireImmediate;
    require(action, borrowed(id), Register::None, index_of(symbol));
    at(id).symbol_since = time_;
  }
  return symbol;
}

SortId Trace::sort(ValueId id) { return signature_[at(id).kind == Kind::Update ? at(id).symbol : symbol(id)].sort; }

Word Trace::word(ValueId id) {
  const Word word = example(id).word();
  is(id, word);
  return word;
}

bool Trace::is(ValueId id, Word wanted) {
  const bool same = example(id).word() == wanted;
  if (is_constant(id) || (knows_symbol(id) && at(id).symbol != symbol_of(wanted))) return same;
  require(same ? Action::RequireEqual : Action::RequireUnequal, borrowed(id), emit_constant(wanted));
  if (same) {
    Value& value = at(id);
    value.constant_since = time_;
    value.symbol_since = std::min(value.symbol_since, time_);
  }
  return same;
}

Shape Trace::shape(ValueId record) {
  if (!example(record).is_node()) return Shape::Empty;
  if (!is_constant(record) && at(record).shape_since == kNever) {
    require(Action::RequireShape, borrowed(record), Register::None, at(record).size);
    at(record).shape_since = time_;
  }
  return Shape{at(record).size};
}

bool Trace::equal(ValueId left, ValueId right) {
  if (left == right) return true;
  if (is_constant(left) && is_constant(right)) return example(left) == example(right);
  if (is_constant(left) || (example(right).is_node() && !example(left).is_node())) std::swap(left, right);
  if (!example(right).is_node() && at(right).kind != Kind::Update && at(left).kind != Kind::Update) {
    if (is_constant(right)) return is(left, example(right).word());
    symbol(right);
    const bool same = example(left).word() == example(right).word();
    require(same ? Action::RequireEqual : Action::RequireUnequal, borrowed(left), borrowed(right));
    return same;
  }
  if (example(left).is_application() && (at(left).kind == Kind::Node || at(right).kind == Kind::Node)) {
    if (symbol(left) != symbol(right)) return false;
    for (uint32_t index = 0; index < at(left).size; ++index) {
      if (!equal(field(left, index), field(right, index))) return false;
    }
    return true;
  }
  static constexpr Instruction kEqual{.op = Op::Equal, .count = 2};
  return word(call(kEqual, std::array{left, right})) == kTrue;
}

bool Trace::compare(Op op, ValueId left, ValueId right) {
  const bool holds = small_arithmetic(op, example(left).word(), example(right).word()) == kTrue;
  if (op == Op::Greater || op == Op::GreaterOrEqual) std::swap(left, right);
  bool is_strict = op == Op::Less || op == Op::Greater;
  if (!holds) {
    std::swap(left, right);
    is_strict = !is_strict;
  }
  require(is_strict ? Action::RequireLess : Action::RequireAtMost, borrowed(left), borrowed(right));
  return holds;
}

ValueId Trace::arithmetic(const Instruction& instruction, ValueId left, ValueId right) {
  const bool are_small = example(left).is_small() && example(right).is_small();
  const Word result = are_small ? small_arithmetic(instruction.op, example(left).word(), example(right).word()) : 0;
  if (!result) return call(instruction, std::array{left, right});
  if (is_constant(left) && is_constant(right)) return constant(Term::adopt(result));
  symbol(left);
  symbol(right);
  if (instruction.op > Op::Remainder) return constant(Term::boolean(compare(instruction.op, left, right)));
  if (instruction.op <= Op::Subtract && is_constant(right) && example(right).small_value() == 0) return left;
  if (is_constant(left) && (instruction.op == Op::Add || instruction.op == Op::Multiply)) std::swap(left, right);
  const auto action = static_cast<Action>(index_of(Action::Add) + index_of(instruction.op) - index_of(Op::Add));
  const Register reg = emit({.action = action, .a = borrowed(left), .b = borrowed(right), .exit = exit_here()}, true);
  const ValueId id = computed(reg, Term::adopt(result));
  at(id).symbol_since = 0;
  return id;
}

ValueId Trace::call(const Instruction& instruction, std::span<const ValueId> operands) {
  if (operands.size() > kMaxOperands) throw Opaque();
  boost::container::small_vector<Word, 8> words;
  for (const ValueId operand : operands) words.push_back(example(operand).word());
  Term result = call_purely(*runtime_.interpreter, instruction, {words.data(), words.size()});
  if (!result) throw Opaque();
  if (std::ranges::all_of(operands, [&](ValueId operand) { return is_constant(operand); }))
    return constant(std::move(result));
  boost::container::small_vector<Register, 8> registers;
  for (const ValueId operand : operands) registers.push_back(borrowed(operand));
  for (size_t index = 0; index < registers.size(); ++index)
    emit({.action = Action::SetOperand, .a = registers[index], .word = index});
  may_have_deferred_ = true;
  return computed(
      emit({.action = Action::Call, .word = reinterpret_cast<Word>(&instruction), .exit = exit_here()}, true),
      std::move(result));
}

}  // namespace kcore::special
