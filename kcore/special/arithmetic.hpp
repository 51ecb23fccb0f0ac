// What the specialiser and the compiler of functions both know about operations on integers.
#pragma once

#include "kcore/match/instruction.hpp"

namespace kcore::special {

constexpr bool is_commutative(Op op) {
  return op == Op::Add || op == Op::Multiply || op == Op::BitAnd || op == Op::BitOr || op == Op::BitXor;
}

// Any comparison is `<`, with its operands swapped or its answer negated.
struct LessThan {
  bool swaps;
  bool negates;
};
constexpr LessThan as_less_than(Op comparison) {
  return {comparison == Op::Greater || comparison == Op::LessOrEqual,
          comparison == Op::LessOrEqual || comparison == Op::GreaterOrEqual};
}

// Machine semantics cut every result to 64 or 256 bits, which leaves most numbers as they are. This gives the result
// for a small `left` and a big `right` if it is the same for all small numbers (a comparison), or is `left` itself for
// all that are not negative (and `left` is one of those). Else it gives 0.
Word natural_against_big(Op op, Word left, Word right);

}  // namespace kcore::special
