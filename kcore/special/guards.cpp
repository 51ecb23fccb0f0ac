#include "kcore/special/guards.hpp"

#include <cassert>

#include "kcore/machine/operations.hpp"
#include "kcore/special/arithmetic.hpp"
#include "kcore/special/calls.hpp"

namespace kcore::special {
namespace {

// The program never changes, so its subterms are worth knowing whole. Its results are left alone, as they are data.
bool is_worth_a_constant(const Signature& signature, const Term& term) {
  if (term.is_application()) return (term.node()->hash & Node::kStatic) && !signature.has_sort(term, SortId::KResult);
  const SymbolId symbol = term.symbol();
  const bool is_only_term_of_symbol = symbol != SymbolId::Bool && signature[symbol].kind != SymbolKind::Token;
  return term.word() == immediate(symbol) && is_only_term_of_symbol;
}

// Then it is a link or the empty stack, and its tag tells which.
bool is_rest_of_stack(ValueGraph& values, ValueId id) {
  const Value& value = values[id];
  return value.kind == Value::Kind::Field && value.position == 1 && values[value.parent].symbol == SymbolId::Sequence;
}

// An immediate equals only itself, so one comparison of words decides.
bool guard_equal_to_immediate(Trace& trace, ValueId any, ValueId immediate) {
  if (trace.values.is_constant(immediate)) return guard_is(trace, any, trace.values.example(immediate).word());
  guard_symbol(trace, immediate);
  const bool same = trace.values.example(any).word() == trace.values.example(immediate).word();
  trace.builder.emit_guard({.action = Action::GuardEqual,
                            .a = trace.builder.emit_borrowed(any),
                            .b = trace.builder.emit_borrowed(immediate),
                            .is_negated = !same});
  return same;
}

// So that a virtual node need not be built.
bool guard_equal_by_fields(Trace& trace, ValueId left, ValueId right) {
  const SymbolId symbol = guard_symbol(trace, left);
  if (symbol != guard_symbol(trace, right)) return false;
  for (uint32_t position = 0; position < trace.values[left].size; ++position) {
    if (!guard_equal(trace, trace.values.field(left, position), trace.values.field(right, position))) return false;
  }
  return true;
}

}  // namespace

SymbolId guard_symbol(Trace& trace, ValueId id) {
  trace.builder.emit_copy_if_update(id);
  const SymbolId symbol = trace.values[id].symbol;
  if (trace.values.knows_symbol(id)) return symbol;
  const Term& example = trace.values.example(id);
  if (is_worth_a_constant(trace.signature(), example)) {
    guard_word(trace, id);
    return symbol;
  }
  const Action action = example.is_small()  ? Action::GuardSmall
                        : example.is_node() ? Action::GuardNode
                                            : Action::GuardImmediate;
  const Register reg = trace.builder.emit_borrowed(id);
  if (symbol == SymbolId::Sequence && is_rest_of_stack(trace.values, id)) {
    trace.builder.emit_guard({.action = Action::GuardNoNode, .a = reg, .is_negated = true});
  } else {
    trace.builder.emit_guard({.action = action, .a = reg, .symbol = symbol});
  }
  trace.values[id].symbol_since = trace.builder.time();
  return symbol;
}

SortId guard_sort(Trace& trace, ValueId id) {
  // An update keeps the sort of its map, whatever form that takes.
  return trace.signature()[trace.values.is_update(id) ? trace.values[id].symbol : guard_symbol(trace, id)].sort;
}

Word guard_word(Trace& trace, ValueId id) {
  const Word word = trace.values.example(id).word();
  guard_is(trace, id, word);
  return word;
}

bool guard_is(Trace& trace, ValueId id, Word wanted) {
  Value& value = trace.values[id];
  const bool same = value.example.word() == wanted;
  if (trace.values.is_constant(id) || (trace.values.knows_symbol(id) && value.symbol != symbol_of(wanted))) return same;
  trace.builder.emit_guard({.action = Action::GuardEqual,
                            .a = trace.builder.emit_borrowed(id),
                            .b = trace.builder.emit_constant(wanted),
                            .is_negated = !same});
  if (same) {
    value.constant_since = trace.builder.time();
    value.symbol_since = std::min(value.symbol_since, value.constant_since);
  }
  return same;
}

Shape guard_shape(Trace& trace, ValueId record) {
  assert(trace.values.knows_symbol(record));
  Value& value = trace.values[record];
  if (!value.example.is_node()) return Shape::Empty;
  assert(value.symbol == SymbolId::MapRecord);
  const Shape shape{value.size};
  if (!trace.values.is_constant(record) && value.shape_since == kNever) {
    trace.builder.emit_guard({.action = Action::GuardShape, .a = trace.builder.emit_borrowed(record), .shape = shape});
    value.shape_since = trace.builder.time();
  }
  return shape;
}

bool guard_equal(Trace& trace, ValueId left, ValueId right) {
  const ValueGraph& values = trace.values;
  if (left == right) return true;
  if (values.is_constant(left) && values.is_constant(right)) return values.example(left) == values.example(right);
  // A constant goes to the right, and else an immediate does.
  if (values.is_constant(left) || (values.example(right).is_node() && !values.example(left).is_node()))
    std::swap(left, right);
  if (!values.example(right).is_node() && !values.is_update(right) && !values.is_update(left))
    return guard_equal_to_immediate(trace, left, right);
  if (values.example(left).is_application() && (values.is_virtual(left) || values.is_virtual(right)))
    return guard_equal_by_fields(trace, left, right);
  static constexpr Instruction kEqual{.op = Op::Equal, .count = 2};
  return guard_word(trace, record_call(trace, kEqual, std::array{left, right})) == kTrue;
}

bool guard_comparison(Trace& trace, Op comparison, ValueId left, ValueId right) {
  assert(is_comparison(comparison) && trace.values.knows_symbol(left) && trace.values.knows_symbol(right));
  const bool holds =
      small_arithmetic(comparison, trace.values.example(left).word(), trace.values.example(right).word()) == kTrue;
  const LessThan test = as_less_than(comparison);
  if (test.swaps) std::swap(left, right);
  trace.builder.emit_guard({.action = Action::GuardLess,
                            .a = trace.builder.emit_borrowed(left),
                            .b = trace.builder.emit_borrowed(right),
                            .is_negated = holds == test.negates});
  return holds;
}

}  // namespace kcore::special
