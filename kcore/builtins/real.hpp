// Floats of any IEEE binary format. As a term, a Float is its format and then its value in one canonical form, so equal
// Floats are equal terms: the eight bytes of a double, or for another format its exact hexadecimal text.
#pragma once

#include <mpfr.h>

#include <optional>
#include <string>

#include "kcore/term/term.hpp"

namespace kcore {

struct FloatFormat {
  uint32_t precision;
  uint32_t exponent_bits;

  // Nothing if either is out of range.
  static std::optional<FloatFormat> make(int64_t precision, int64_t exponent_bits);
  // Of the largest finite number, written as 1.xxx times a power of two.
  int64_t max_exponent() const { return (int64_t{1} << (exponent_bits - 1)) - 1; }
  bool operator==(const FloatFormat&) const = default;
};

constexpr FloatFormat kSingle{24, 8};
constexpr FloatFormat kDouble{53, 11};

FloatFormat format_of(const Term& number);
Term make_double(double value);
// Nothing for a Float of another format.
std::optional<double> as_double(const Term& number);

// A Float as MPFR's operand or result.
class Real {
 public:
  explicit Real(FloatFormat format);
  explicit Real(const Term& number);
  Real(const Real&) = delete;
  Real& operator=(const Real&) = delete;
  ~Real() { mpfr_clear(value_); }

  mpfr_ptr get() { return value_; }
  // Brings the value into the format's range of exponents. `rounding` is what the MPFR call that set it returned,
  // which keeps a subnormal result from being rounded twice.
  Term term(int rounding = 0);

 private:
  FloatFormat format_;
  mpfr_t value_;
};

// Formats one number by an MPFR conversion such as "%.3Rf".
std::string format_real(const char* conversion, mpfr_srcptr value);

}  // namespace kcore
