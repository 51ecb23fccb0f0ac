#include "kcore/special/calls.hpp"

#include <boost/container/small_vector.hpp>
#include <cassert>

#include "kcore/machine/operations.hpp"
#include "kcore/special/arithmetic.hpp"
#include "kcore/special/functions/compiler.hpp"
#include "kcore/special/functions/routines.hpp"
#include "kcore/special/guards.hpp"

namespace kcore::special {
namespace {

// No value unless the left operand is small and the right one a constant that makes the result plain.
ValueId record_against_big_constant(Trace& trace, Op op, ValueId left, ValueId right) {
  ValueGraph& values = trace.values;
  if (!values.example(left).is_small() || !values.is_constant(right)) return ValueId::None;
  const Word result = natural_against_big(op, values.example(left).word(), values.example(right).word());
  if (result == 0) return ValueId::None;
  guard_symbol(trace, left);
  if (is_comparison(op)) return values.constant(Term::adopt(result));
  if (!values.is_constant(left)) guard_comparison(trace, Op::Less, left, values.constant(Term::small(0)));
  return left;
}

bool has_shortcut_result(const Trace& trace, const Instruction& instruction, std::span<const ValueId> operands) {
  return static_cast<bool>(Term::adopt(instruction.hook->shortcut(trace.values.example(operands.front()).word(),
                                                                  trace.values.example(operands.back()).word())));
}

// Once a function has machine code, a block calls that.
Register emit_call(Trace& trace, const Instruction& instruction, std::span<const ValueId> operands) {
  if (instruction.op == Op::Equal) return trace.builder.emit_routine(routines::equal, operands);
  const bool is_function = instruction.op == Op::Call || instruction.op == Op::TailCall;
  if (!is_function && instruction.hook != nullptr && instruction.hook->shortcut != nullptr &&
      has_shortcut_result(trace, instruction, operands))
    return trace.builder.emit_routine(routines::shortcut, operands, reinterpret_cast<Word>(instruction.hook->shortcut));
  LazyExit* entry = is_function ? trace.runtime.functions->borrowing_entry(*instruction.function) : nullptr;
  return entry != nullptr ? trace.builder.emit_invoke(*entry, operands)
                          : trace.builder.emit_call(instruction, operands);
}

}  // namespace

ValueId record_node(Trace& trace, SymbolId symbol, uint32_t size, ValueIds fields) {
  for (const ValueId field : fields) trace.builder.emit_copy_if_update(field);
  return trace.values.node(symbol, size, std::move(fields));
}

ValueId record_arithmetic(Trace& trace, const Instruction& instruction, ValueId left, ValueId right) {
  ValueGraph& values = trace.values;
  const Op op = instruction.op;
  assert(is_arithmetic(op));
  const bool are_small = values.example(left).is_small() && values.example(right).is_small();
  const Word result = are_small ? small_arithmetic(op, values.example(left).word(), values.example(right).word()) : 0;
  if (const ValueId plain = record_against_big_constant(trace, op, left, right); plain != ValueId::None) return plain;
  if (!result) return record_call(trace, instruction, std::array{left, right});
  if (values.is_constant(left) && values.is_constant(right)) return values.constant(Term::adopt(result));

  guard_symbol(trace, left);
  guard_symbol(trace, right);
  if (is_comparison(op)) return values.constant(Term::boolean(guard_comparison(trace, op, left, right)));
  const bool adds_zero =
      (op == Op::Add || op == Op::Subtract) && values.is_constant(right) && values.example(right).small_value() == 0;
  if (adds_zero) return left;
  // The back end takes a constant on the right as an immediate.
  if (values.is_constant(left) && is_commutative(op)) std::swap(left, right);
  const Register reg = trace.builder.emit_guarded_result({.action = Action::Arithmetic,
                                                          .a = trace.builder.emit_borrowed(left),
                                                          .b = trace.builder.emit_borrowed(right),
                                                          .op = op});
  const ValueId id = values.computed(reg, Term::adopt(result));
  values[id].symbol_since = 0;
  return id;
}

ValueId record_call(Trace& trace, const Instruction& instruction, std::span<const ValueId> operands) {
  if (operands.size() > kMaxOperands) throw AbortTrace();
  boost::container::small_vector<Word, 8> words;
  for (const ValueId operand : operands) words.push_back(trace.values.example(operand).word());
  Term result = call_purely(*trace.runtime.interpreter, instruction, {words.data(), words.size()});
  if (!result) throw AbortTrace();
  if (trace.values.are_constants(operands)) return trace.values.constant(std::move(result));
  return trace.values.computed(emit_call(trace, instruction, operands), std::move(result));
}

ValueId record_partial_call(Trace& trace, const Instruction& instruction, std::span<const ValueId> operands) {
  const ValueId result = record_call(trace, instruction, operands);
  return guard_is(trace, result, kNoAnswer) ? ValueId::None : result;
}

Instruction instruction_for(const Hook& hook) {
  Instruction instruction{.op = Op::Hook, .count = hook.arity};
  instruction.hook = &hook;
  return instruction;
}

}  // namespace kcore::special
