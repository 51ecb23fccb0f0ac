// What each operation of instruction.hpp computes. The plain machine and the specialiser both come here.
#pragma once

#include "kcore/match/instruction.hpp"

namespace kcore {

// The result of arithmetic or a comparison on two small integers; 0 if it is not small, or not defined.
inline Word small_arithmetic(Op op, Word left, Word right) {
  const auto first = static_cast<int64_t>(left);
  const auto second = static_cast<int64_t>(right);
  int64_t result = 0;
  switch (op) {
    case Op::Add: return __builtin_add_overflow(first, second - 1, &result) ? 0 : result;
    case Op::Subtract: return __builtin_sub_overflow(first, second - 1, &result) ? 0 : result;
    case Op::Multiply: return __builtin_mul_overflow(first - 1, second >> 1, &result) ? 0 : result + 1;
    case Op::Divide: return second >> 1 <= 0 ? 0 : small_word((first >> 1) / (second >> 1));
    case Op::Remainder: return second >> 1 <= 0 ? 0 : small_word((first >> 1) % (second >> 1));
    case Op::Less: return first < second ? kTrue : kFalse;
    case Op::LessOrEqual: return first <= second ? kTrue : kFalse;
    case Op::Greater: return first > second ? kTrue : kFalse;
    default: return first >= second ? kTrue : kFalse;
  }
}

// Any operation but a Call. It uses up its operands, also when it throws UndefinedCall.
Word operate(const Instruction& instruction, Word* operands, HookContext& context);

}  // namespace kcore
