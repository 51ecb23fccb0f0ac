#include "kcore/term/wide_integer.hpp"

#include <doctest/doctest.h>

#include <random>
#include <string>
#include <vector>

#include "kcore/term/integer.hpp"

using namespace kcore;

namespace {

using Wide = Word (*)(Word, Word);
using Gmp = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);

constexpr unsigned kWordBits = 256;

// Both signs of the numbers around each edge between limbs, and of some random ones.
std::vector<Term> samples() {
  std::vector<Term> numbers;
  const auto add = [&](IntegerResult& number) {
    numbers.push_back(number.term());
    mpz_neg(number.get(), number.get());
    numbers.push_back(number.term());
  };
  for (const unsigned bits : {0, 1, 31, 62, 63, 64, 127, 128, 192, 255, 256, 511, 512, 513}) {
    for (const unsigned less : {0, 1}) {
      IntegerResult number;
      mpz_setbit(number.get(), bits);
      mpz_sub_ui(number.get(), number.get(), less);
      add(number);
    }
  }
  std::mt19937_64 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): a failure must be repeatable
  for (unsigned count = 0; count < 24; ++count) {
    std::vector<uint64_t> limbs(1 + count % 8);
    for (uint64_t& limb : limbs) limb = random();
    IntegerResult number;
    mpz_import(number.get(), limbs.size(), -1, sizeof(uint64_t), 0, 0, limbs.data());
    add(number);
  }
  return numbers;
}

bool is_machine_word(const Term& number) {
  const IntegerView view(number);
  return mpz_sgn(view.get()) > 0 && mpz_sizeinbase(view.get(), 2) <= kWordBits;
}

// It may decline, but not for the words of a machine.
void check_against(Wide wide, Gmp gmp, bool divides = false) {
  const std::vector<Term> numbers = samples();
  for (const Term& left : numbers) {
    for (const Term& right : numbers) {
      INFO(integer_text(left), " and ", integer_text(right));
      const Term found = Term::adopt(wide(left.word(), right.word()));
      if (is_machine_word(left) && is_machine_word(right)) REQUIRE(found);
      if (divides && right == Term::small(0)) REQUIRE(!found);
      if (!found) continue;
      IntegerResult wanted;
      gmp(wanted.get(), IntegerView(left).get(), IntegerView(right).get());
      REQUIRE((found == wanted.term()));
    }
  }
}

void euclidean_quotient(mpz_ptr result, mpz_srcptr dividend, mpz_srcptr divisor) {
  (mpz_sgn(divisor) > 0 ? mpz_fdiv_q : mpz_cdiv_q)(result, dividend, divisor);
}

void lesser(mpz_ptr result, mpz_srcptr left, mpz_srcptr right) {
  mpz_set(result, mpz_cmp(left, right) < 0 ? left : right);
}

}  // namespace

TEST_CASE("wide arithmetic agrees with GMP") {
  check_against(wide::add, mpz_add);
  check_against(wide::subtract, mpz_sub);
  check_against(wide::multiply, mpz_mul);
  check_against(wide::divide, mpz_tdiv_q, true);
  check_against(wide::remainder, mpz_tdiv_r, true);
  check_against(wide::quotient, euclidean_quotient, true);
  check_against(wide::modulo, mpz_mod, true);
  check_against(wide::bit_and, mpz_and);
  check_against(wide::bit_or, mpz_ior);
  check_against(wide::bit_xor, mpz_xor);
  check_against(wide::minimum, lesser);
}

TEST_CASE("wide shifts agree with GMP") {
  for (const Term& number : samples()) {
    for (const int places : {0, 1, 63, 64, 65, 255, 256, 600}) {
      INFO(integer_text(number), " by ", places);
      const Term left = Term::adopt(wide::shift_left(number.word(), small_word(places)));
      const Term right = Term::adopt(wide::shift_right(number.word(), small_word(places)));
      if (is_machine_word(number) && places <= 256) REQUIRE((left && right));
      IntegerResult wanted;
      mpz_mul_2exp(wanted.get(), IntegerView(number).get(), places);
      REQUIRE((!left || left == wanted.term()));
      mpz_fdiv_q_2exp(wanted.get(), IntegerView(number).get(), places);
      REQUIRE((!right || right == wanted.term()));
    }
  }
}

TEST_CASE("a machine word goes to Bytes and back, in both orders") {
  for (const Term& number : samples()) {
    if (!is_machine_word(number)) continue;
    const Term big = Term::adopt(wide::to_bytes(number.word(), kWordBits / 8, true));
    const Term little = Term::adopt(wide::to_bytes(number.word(), kWordBits / 8, false));
    CHECK(std::string(big.bytes().rbegin(), big.bytes().rend()) == little.bytes());
    CHECK(static_cast<unsigned char>(little.bytes()[0]) == mpz_fdiv_ui(IntegerView(number).get(), 256));
    CHECK((Term::adopt(wide::from_bytes(big.bytes(), true)) == number));
    CHECK((Term::adopt(wide::from_bytes(little.bytes(), false)) == number));
  }
}
