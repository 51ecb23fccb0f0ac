#pragma once

#include <gmp.h>

#include <optional>
#include <string>
#include <string_view>

#include "kcore/term/term.hpp"

namespace kcore {

// An Int is small whenever it fits, so equal numbers are equal terms.
inline bool is_integer(const Term& term) { return term.is_small() || term.is(SymbolId::BigInt); }
Term make_integer(int64_t value);
Term make_integer(mpz_srcptr value);
// For a number that is not small. The last limb must not be 0.
Term make_big_integer(std::span<const mp_limb_t> magnitude, bool is_negative);
// An optional sign, then digits.
std::optional<Term> parse_integer(std::string_view text, int base = 10);
std::string integer_text(const Term& integer, int base = 10);

// An Int as GMP's read-only operand, valid while the term lives.
class IntegerView {
 public:
  explicit IntegerView(const Term& integer);
  IntegerView(const IntegerView&) = delete;
  IntegerView& operator=(const IntegerView&) = delete;
  mpz_srcptr get() const { return value_; }

 private:
  mp_limb_t limb_ = 0;
  mpz_t value_;
};

// A place for GMP to put a result.
class IntegerResult {
 public:
  IntegerResult() { mpz_init(value_); }
  IntegerResult(const IntegerResult&) = delete;
  IntegerResult& operator=(const IntegerResult&) = delete;
  ~IntegerResult() { mpz_clear(value_); }
  mpz_ptr get() { return value_; }
  Term term() const { return make_integer(value_); }

 private:
  mpz_t value_;
};

}  // namespace kcore
