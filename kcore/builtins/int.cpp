// INT. The machine does the common operations on small numbers itself, and the shortcuts those on a few words.
// So these go straight to GMP.
#include <cmath>
#include <functional>

#include "kcore/builtins/domains.hpp"
#include "kcore/builtins/state.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/sequence.hpp"
#include "kcore/term/wide_integer.hpp"

namespace kcore {
namespace {

using Unary = void (*)(mpz_ptr, mpz_srcptr);
using Binary = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);

uint64_t bit_length(const Term& integer) { return mpz_sizeinbase(IntegerView(integer).get(), 2); }
bool is_zero(const Term& integer) { return integer.word() == small_word(0); }

template <Unary operation>
Term unary(HookContext&, Term* in) {
  IntegerResult result;
  operation(result.get(), IntegerView(in[0]).get());
  return result.term();
}

template <Binary operation>
Term binary(HookContext&, Term* in) {
  IntegerResult result;
  operation(result.get(), IntegerView(in[0]).get(), IntegerView(in[1]).get());
  return result.term();
}

template <Binary operation>
Term dividing(HookContext& context, Term* in) {
  require(!is_zero(in[1]), "division by zero");
  return binary<operation>(context, in);
}

void euclidean_quotient(mpz_ptr result, mpz_srcptr dividend, mpz_srcptr divisor) {
  (mpz_sgn(divisor) > 0 ? mpz_fdiv_q : mpz_cdiv_q)(result, dividend, divisor);
}

Term multiply(HookContext& context, Term* in) {
  kIntegerBits.check(bit_length(in[0]) + bit_length(in[1]) - 1);
  return binary<mpz_mul>(context, in);
}

Term power(HookContext&, Term* in) {
  uint64_t exponent = count_argument(in[1]);
  const IntegerView whole_exponent(in[1]);
  if (bit_length(in[0]) > 1) {
    kIntegerBits.check(exponent);
    long scale = 0;
    const double fraction = mpz_get_d_2exp(&scale, IntegerView(in[0]).get());
    const double base_bits = static_cast<double>(scale) + std::log2(std::abs(fraction));
    kIntegerBits.check(static_cast<uint64_t>(base_bits * static_cast<double>(exponent)));
  } else if (exponent > 2) {
    exponent = mpz_odd_p(whole_exponent.get()) ? 1 : 2;  // for -1, 0 and 1 only the parity matters
  }
  IntegerResult result;
  mpz_pow_ui(result.get(), IntegerView(in[0]).get(), exponent);
  return result.term();
}

Term modular_power(HookContext&, Term* in) {
  require(!is_zero(in[2]), "the modulus is zero");
  const IntegerView base(in[0]);
  const IntegerView modulus(in[2]);
  IntegerResult result;
  require(clamped(in[1]) >= 0 || mpz_invert(result.get(), base.get(), modulus.get()) != 0,
          "the base has no inverse for this modulus");
  mpz_powm(result.get(), base.get(), IntegerView(in[1]).get(), modulus.get());
  return result.term();
}

Term shift_left(HookContext&, Term* in) {
  const uint64_t places = count_argument(in[1]);
  if (is_zero(in[0])) return in[0];
  kIntegerBits.check(bit_length(in[0]) + places);
  IntegerResult result;
  mpz_mul_2exp(result.get(), IntegerView(in[0]).get(), places);
  return result.term();
}

Term shift_right(HookContext&, Term* in) {
  const uint64_t places = count_argument(in[1]);
  IntegerResult result;
  mpz_fdiv_q_2exp(result.get(), IntegerView(in[0]).get(), places);
  return result.term();
}

Term logarithm(HookContext&, Term* in) {
  require(clamped(in[0]) > 0, "only a positive number has a logarithm");
  return size_term(bit_length(in[0]) - 1);
}

// `length` bits of the two's complement, from bit `first` up.
template <bool is_signed>
Term bit_range(HookContext&, Term* in) {
  const uint64_t first = count_argument(in[1]);
  const uint64_t length = count_argument(in[2]);
  kIntegerBits.check(length);
  IntegerResult bits;
  mpz_fdiv_q_2exp(bits.get(), IntegerView(in[0]).get(), first);
  const bool negative = is_signed && length > 0 && mpz_tstbit(bits.get(), length - 1) != 0;
  (negative ? mpz_cdiv_r_2exp : mpz_fdiv_r_2exp)(bits.get(), bits.get(), length);
  return bits.term();
}

Term divides(HookContext& context, Term* in) {
  Term reversed[] = {in[1], in[0]};
  return Term::boolean(is_zero(dividing<mpz_tdiv_r>(context, reversed)));
}

gmp_randstate_t& generator(HookContext& context) {
  std::optional<RandomNumbers>& random = state_of(context).random;
  return (random ? *random : random.emplace()).get();
}

Term random_below(HookContext& context, Term* in) {
  require(clamped(in[0]) > 0, "the bound must be positive");
  IntegerResult result;
  mpz_urandomm(result.get(), generator(context), IntegerView(in[0]).get());
  return result.term();
}

Term seed_random(HookContext& context, Term* in) {
  gmp_randseed(generator(context), IntegerView(in[0]).get());
  return empty_sequence();
}

constexpr Hook kHooks[] = {
    {"INT.add", 2, binary<mpz_add>, Hook::kPure, wide::add},
    {"INT.sub", 2, binary<mpz_sub>, Hook::kPure, wide::subtract},
    {"INT.mul", 2, multiply, Hook::kPure, wide::multiply},
    {"INT.tdiv", 2, dividing<mpz_tdiv_q>, Hook::kPure, wide::divide},
    {"INT.tmod", 2, dividing<mpz_tdiv_r>, Hook::kPure, wide::remainder},
    {"INT.ediv", 2, dividing<euclidean_quotient>, Hook::kPure, wide::quotient},
    {"INT.emod", 2, dividing<mpz_mod>, Hook::kPure, wide::modulo},
    {"INT.divides", 2, divides},
    {"INT.pow", 2, power, Hook::kPure, wide::power},
    {"INT.powmod", 3, modular_power},
    {"INT.log2", 1, logarithm},
    {"INT.abs", 1, unary<mpz_abs>},
    {"INT.gcd", 2, binary<mpz_gcd>},
    {"INT.min", 2, [](HookContext&, Term* in) { return in[compare(in[0], in[1]) <= 0 ? 0 : 1]; }, Hook::kPure,
     wide::minimum},
    {"INT.max", 2, [](HookContext&, Term* in) { return in[compare(in[0], in[1]) >= 0 ? 0 : 1]; }, Hook::kPure,
     wide::maximum},
    {"INT.not", 1, unary<mpz_com>},
    {"INT.and", 2, binary<mpz_and>, Hook::kPure, wide::bit_and},
    {"INT.or", 2, binary<mpz_ior>, Hook::kPure, wide::bit_or},
    {"INT.xor", 2, binary<mpz_xor>, Hook::kPure, wide::bit_xor},
    {"INT.shl", 2, shift_left, Hook::kPure, wide::shift_left},
    {"INT.shr", 2, shift_right, Hook::kPure, wide::shift_right},
    {"INT.bitRange", 3, bit_range<false>},
    {"INT.signExtendBitRange", 3, bit_range<true>},
    {"INT.eq", 2, comparing<std::equal_to<>>},
    {"INT.ne", 2, comparing<std::not_equal_to<>>},
    {"INT.lt", 2, comparing<std::less<>>, Hook::kPure, wide::less},
    {"INT.le", 2, comparing<std::less_equal<>>, Hook::kPure, wide::less_or_equal},
    {"INT.gt", 2, comparing<std::greater<>>, Hook::kPure, wide::greater},
    {"INT.ge", 2, comparing<std::greater_equal<>>, Hook::kPure, wide::greater_or_equal},
    {"INT.fresh", 1, [](HookContext&, Term* in) { return in[0]; }},
    {"INT.rand", 1, random_below, Hook::kImpure},
    {"INT.srand", 1, seed_random, Hook::kImpure},
};

}  // namespace

std::span<const Hook> int_hooks() { return kHooks; }

}  // namespace kcore
