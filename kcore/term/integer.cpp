// A BigInt is a blob of GMP's limbs followed by one byte for the sign.
#include "kcore/term/integer.hpp"

#include <charconv>
#include <cstring>

#include "kcore/term/heap.hpp"

namespace kcore {
namespace {

static_assert(sizeof(mp_limb_t) == sizeof(Word) && sizeof(long) == sizeof(Word));

int digit_value(char digit) {
  if (digit >= '0' && digit <= '9') return digit - '0';
  const int lower = digit | 0x20;
  return lower >= 'a' && lower <= 'z' ? lower - 'a' + 10 : INT32_MAX;
}

}  // namespace

Term make_integer(int64_t value) {
  if (value >= kSmallMin && value <= kSmallMax) return Term::small(value);
  const mp_limb_t magnitude = value < 0 ? -static_cast<mp_limb_t>(value) : value;
  return make_big_integer({&magnitude, 1}, value < 0);
}

Term make_integer(mpz_srcptr value) {
  if (mpz_fits_slong_p(value)) {
    const int64_t small = mpz_get_si(value);
    if (small >= kSmallMin && small <= kSmallMax) return Term::small(small);
  }
  return make_big_integer({mpz_limbs_read(value), mpz_size(value)}, mpz_sgn(value) < 0);
}

Term make_big_integer(std::span<const mp_limb_t> magnitude, bool is_negative) {
  const size_t limbs = magnitude.size();
  if (limbs >= UINT32_MAX / sizeof(Word)) throw std::bad_alloc();
  auto* node = static_cast<BlobNode*>(allocate_node(SymbolId::BigInt, limbs * sizeof(Word) + 1, limbs + 2));
  node->capacity_words = limbs + 1;
  for (size_t index = 0; index < limbs; ++index) reinterpret_cast<mp_limb_t*>(node->data())[index] = magnitude[index];
  node->data()[limbs * sizeof(Word)] = is_negative ? '-' : '+';
  return Term::adopt(node);
}

std::optional<Term> parse_integer(std::string_view text, int base) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || base < 2 || base > 36) return std::nullopt;
  for (const char digit : text) {
    if (digit_value(digit) >= base) return std::nullopt;
  }
  int64_t small = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), small, base).ec == std::errc()) {
    return make_integer(negative ? -small : small);
  }
  IntegerResult result;
  mpz_set_str(result.get(), std::string(text).c_str(), base);
  if (negative) mpz_neg(result.get(), result.get());
  return result.term();
}

std::string integer_text(const Term& integer, int base) {
  if (integer.is_small() && base == 10) return std::to_string(integer.small_value());
  const IntegerView value(integer);
  std::string text(mpz_sizeinbase(value.get(), base) + 2, '\0');
  mpz_get_str(text.data(), base, value.get());
  text.resize(std::strlen(text.c_str()));
  return text;
}

IntegerView::IntegerView(const Term& integer) {
  if (integer.is_small()) {
    const int64_t value = integer.small_value();
    limb_ = value < 0 ? -value : value;
    mpz_roinit_n(value_, &limb_, value < 0 ? -1 : 1);
    return;
  }
  const std::string_view bytes = integer.bytes();
  const auto limbs = static_cast<mp_size_t>(bytes.size() / sizeof(Word));
  mpz_roinit_n(value_, reinterpret_cast<const mp_limb_t*>(bytes.data()), bytes.back() == '-' ? -limbs : limbs);
}

}  // namespace kcore
