#include "kcore/special/arithmetic.hpp"

#include "kcore/term/integer.hpp"

namespace kcore::special {

Word natural_against_big(Op op, Word left, Word right) {
  if (!view(right).is(SymbolId::BigInt)) return 0;
  const IntegerView big(view(right));
  const bool is_positive = mpz_sgn(big.get()) > 0;
  if (is_comparison(op)) return is_positive == (op == Op::Less || op == Op::LessOrEqual) ? kTrue : kFalse;
  constexpr mp_bitcnt_t kSmallBits = 62;
  const bool keeps_naturals =
      op == Op::BitAnd ? mpz_scan0(big.get(), 0) >= kSmallBits : op == Op::Modulo || op == Op::Remainder;
  return is_positive && keeps_naturals && view(left).small_value() >= 0 ? left : 0;
}

}  // namespace kcore::special
