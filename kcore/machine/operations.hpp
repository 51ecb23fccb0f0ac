// What each operation of instruction.hpp computes. The plain machine and the specialiser both come here.
#pragma once

#include "kcore/match/instruction.hpp"

namespace kcore {

// A shift by more places is left to its hook.
constexpr int64_t kLongestShift = 62;

// The result of arithmetic or a comparison on two small integers; 0 if it is not small, or not defined.
[[gnu::always_inline]] inline Word small_arithmetic(Op op, Word left, Word right) {
  const auto first = static_cast<int64_t>(left);
  const auto second = static_cast<int64_t>(right);
  int64_t result = 0;
  switch (op) {
    case Op::Add: return __builtin_add_overflow(first, second - 1, &result) ? 0 : result;
    case Op::Subtract: return __builtin_sub_overflow(first, second - 1, &result) ? 0 : result;
    case Op::Multiply: return __builtin_mul_overflow(first - 1, second >> 1, &result) ? 0 : result + 1;
    case Op::Divide: return second >> 1 <= 0 ? 0 : small_word((first >> 1) / (second >> 1));
    case Op::Remainder: return second >> 1 <= 0 ? 0 : small_word((first >> 1) % (second >> 1));
    case Op::Quotient:
      return second >> 1 <= 0 ? 0 : small_word((first >> 1) / (second >> 1) - ((first >> 1) % (second >> 1) < 0));
    case Op::Modulo:
      if (second >> 1 <= 0) return 0;
      result = (first >> 1) % (second >> 1);
      return small_word(result < 0 ? result + (second >> 1) : result);
    case Op::BitAnd: return left & right;
    case Op::BitOr: return left | right;
    case Op::BitXor: return (left ^ right) | 1;
    case Op::ShiftLeft:
      return right > small_word(kLongestShift) || __builtin_mul_overflow(first - 1, int64_t{1} << (right >> 1), &result)
                 ? 0
                 : result + 1;
    case Op::ShiftRight: return right > small_word(kLongestShift) ? 0 : (first >> (right >> 1)) | 1;
    case Op::Less: return first < second ? kTrue : kFalse;
    case Op::LessOrEqual: return first <= second ? kTrue : kFalse;
    case Op::Greater: return first > second ? kTrue : kFalse;
    default: return first >= second ? kTrue : kFalse;
  }
}

// What an Item or a LastItem lends; 0 if there is none.
Word item_of(const Term& list, const Instruction& load);

// Any operation but a Call. It uses up its operands, also when it throws UndefinedCall.
Word operate(const Instruction& instruction, Word* operands, HookContext& context);

}  // namespace kcore
