// FLOAT. A result has the format of the first operand, and is rounded to the nearest, ties to even.
#include <functional>

#include "kcore/builtins/domains.hpp"
#include "kcore/builtins/real.hpp"
#include "kcore/term/integer.hpp"

namespace kcore {
namespace {

using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
using Predicate = int (*)(mpfr_srcptr);
using Relation = int (*)(mpfr_srcptr, mpfr_srcptr);

template <Unary operation>
Term unary(HookContext&, Term* in) {
  Real result(format_of(in[0]));
  return result.term(operation(result.get(), Real(in[0]).get(), MPFR_RNDN));
}

template <Binary operation>
Term binary(HookContext&, Term* in) {
  Real result(format_of(in[0]));
  return result.term(operation(result.get(), Real(in[0]).get(), Real(in[1]).get(), MPFR_RNDN));
}

// The processor rounds these four on doubles just as MPFR does.
template <class OnDoubles, Binary operation>
Term arithmetic(HookContext& context, Term* in) {
  const std::optional<double> left = as_double(in[0]);
  const std::optional<double> right = as_double(in[1]);
  return left && right ? make_double(OnDoubles()(*left, *right)) : binary<operation>(context, in);
}

template <Predicate predicate>
Term testing(HookContext&, Term* in) {
  return Term::boolean(predicate(Real(in[0]).get()) != 0);
}

template <Relation relation, bool wanted = true>
Term relating(HookContext&, Term* in) {
  return Term::boolean((relation(Real(in[0]).get(), Real(in[1]).get()) != 0) == wanted);
}

FloatFormat format_argument(const Term* in) {
  if (auto format = FloatFormat::make(clamped(in[0]), clamped(in[1]))) return *format;
  throw OutsideDomain{"the precision must be from 2 to 65536, and the exponent bits from 2 to 24"};
}

Term root(HookContext&, Term* in) {
  Real result(format_of(in[0]));
  return result.term(mpfr_rootn_ui(result.get(), Real(in[0]).get(), count_argument(in[1]), MPFR_RNDN));
}

Term reformat(HookContext&, Term* in) {
  Real result(format_argument(in + 1));
  Real number(in[0]);
  return result.term(mpfr_set(result.get(), number.get(), MPFR_RNDN));
}

Term from_integer(HookContext&, Term* in) {
  Real result(format_argument(in + 1));
  return result.term(mpfr_set_z(result.get(), IntegerView(in[0]).get(), MPFR_RNDN));
}

// The dividend is held exactly, so that the result is rounded once.
Term from_fraction(HookContext&, Term* in) {
  require(clamped(in[1]) != 0, "division by zero");
  Real result(format_argument(in + 2));
  const IntegerView numerator(in[0]);
  Real dividend(FloatFormat{static_cast<uint32_t>(mpz_sizeinbase(numerator.get(), 2) + 1), kDouble.exponent_bits});
  mpfr_set_z(dividend.get(), numerator.get(), MPFR_RNDN);
  return result.term(mpfr_div_z(result.get(), dividend.get(), IntegerView(in[1]).get(), MPFR_RNDN));
}

Term to_integer(HookContext&, Term* in) {
  Real number(in[0]);
  require(mpfr_number_p(number.get()) != 0, "it is not a finite number");
  IntegerResult result;
  mpfr_get_z(result.get(), number.get(), MPFR_RNDN);
  return result.term();
}

Term largest(HookContext&, Term* in) {
  const FloatFormat format = format_argument(in);
  Real result(format);
  mpfr_set_ui_2exp(result.get(), 1, format.max_exponent() + 1, MPFR_RNDN);
  mpfr_nextbelow(result.get());
  return result.term();
}

Term smallest(HookContext&, Term* in) {
  const FloatFormat format = format_argument(in);
  Real result(format);
  mpfr_set_ui_2exp(result.get(), 1, 2 - format.max_exponent() - format.precision, MPFR_RNDN);
  return result.term();
}

// IEEE's exponent field, less its bias.
Term exponent(HookContext&, Term* in) {
  const int64_t most = format_of(in[0]).max_exponent();
  Real number(in[0]);
  if (mpfr_number_p(number.get()) == 0) return Term::small(most + 1);
  return Term::small(mpfr_zero_p(number.get()) ? -most : std::max<int64_t>(mpfr_get_exp(number.get()) - 1, -most));
}

constexpr Hook kHooks[] = {
    {"FLOAT.add", 2, arithmetic<std::plus<>, mpfr_add>},
    {"FLOAT.sub", 2, arithmetic<std::minus<>, mpfr_sub>},
    {"FLOAT.mul", 2, arithmetic<std::multiplies<>, mpfr_mul>},
    {"FLOAT.div", 2, arithmetic<std::divides<>, mpfr_div>},
    {"FLOAT.rem", 2, binary<mpfr_remainder>},
    {"FLOAT.pow", 2, binary<mpfr_pow>},
    {"FLOAT.min", 2, binary<mpfr_min>},
    {"FLOAT.max", 2, binary<mpfr_max>},
    {"FLOAT.atan2", 2, binary<mpfr_atan2>},
    {"FLOAT.neg", 1, unary<mpfr_neg>},
    {"FLOAT.abs", 1, unary<mpfr_abs>},
    {"FLOAT.floor", 1, unary<mpfr_rint_floor>},
    {"FLOAT.ceil", 1, unary<mpfr_rint_ceil>},
    {"FLOAT.trunc", 1, unary<mpfr_rint_trunc>},
    {"FLOAT.sqrt", 1, unary<mpfr_sqrt>},
    {"FLOAT.root", 2, root},
    {"FLOAT.exp", 1, unary<mpfr_exp>},
    {"FLOAT.log", 1, unary<mpfr_log>},
    {"FLOAT.sin", 1, unary<mpfr_sin>},
    {"FLOAT.cos", 1, unary<mpfr_cos>},
    {"FLOAT.tan", 1, unary<mpfr_tan>},
    {"FLOAT.asin", 1, unary<mpfr_asin>},
    {"FLOAT.acos", 1, unary<mpfr_acos>},
    {"FLOAT.atan", 1, unary<mpfr_atan>},
    {"FLOAT.eq", 2, relating<mpfr_equal_p>},
    {"FLOAT.ne", 2, relating<mpfr_equal_p, false>},
    {"FLOAT.lt", 2, relating<mpfr_less_p>},
    {"FLOAT.le", 2, relating<mpfr_lessequal_p>},
    {"FLOAT.gt", 2, relating<mpfr_greater_p>},
    {"FLOAT.ge", 2, relating<mpfr_greaterequal_p>},
    {"FLOAT.sign", 1, testing<mpfr_signbit>},
    {"FLOAT.isNaN", 1, testing<mpfr_nan_p>},
    {"FLOAT.isInfinite", 1, testing<mpfr_inf_p>},
    {"FLOAT.round", 3, reformat},
    {"FLOAT.int2float", 3, from_integer},
    {"FLOAT.rat2float", 4, from_fraction},
    {"FLOAT.float2int", 1, to_integer},
    {"FLOAT.maxValue", 2, largest},
    {"FLOAT.minValue", 2, smallest},
    {"FLOAT.exponent", 1, exponent},
    {"FLOAT.precision", 1, [](HookContext&, Term* in) { return size_term(format_of(in[0]).precision); }},
    {"FLOAT.exponentBits", 1, [](HookContext&, Term* in) { return size_term(format_of(in[0]).exponent_bits); }},
};

}  // namespace

std::span<const Hook> float_hooks() { return kHooks; }

}  // namespace kcore
