#include "kcore/term/wide_integer.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "kcore/term/heap.hpp"
#include "kcore/term/integer.hpp"

namespace kcore::wide {
namespace {

using Limb = mp_limb_t;
__extension__ using DoubleLimb = unsigned __int128;

constexpr size_t kLimbBits = 64;
constexpr size_t kMaxLimbs = 8;
using Limbs = std::array<Limb, 2 * kMaxLimbs + 1>;

// The sign and magnitude of an operand. Zero has no limbs.
class Operand {
 public:
  explicit Operand(Word word) {
    if (word & 1) {
      const int64_t value = view(word).small_value();
      is_negative = value < 0;
      own_ = is_negative ? -value : value;
      size = own_ != 0;
    } else if (is_node(word) && node_of(word)->symbol == SymbolId::BigInt) {
      auto* node = static_cast<BlobNode*>(node_of(word));
      limbs = reinterpret_cast<const Limb*>(node->data());
      size = node->size / sizeof(Limb);
      is_negative = node->data()[node->size - 1] == '-';
    }
  }
  Operand(const Operand&) = delete;
  Operand& operator=(const Operand&) = delete;

  bool fits() const { return size <= kMaxLimbs; }
  bool is_natural() const { return fits() && !is_negative; }
  Limb operator[](size_t index) const { return index < size ? limbs[index] : 0; }

  const Limb* limbs = &own_;
  size_t size = SIZE_MAX;
  bool is_negative = false;

 private:
  Limb own_ = 0;
};

Word finish(const Limb* limbs, size_t size, bool is_negative) {
  while (size > 0 && limbs[size - 1] == 0) --size;
  if (size == 0) return small_word(0);
  if (size == 1 && limbs[0] <= Limb{kSmallMax} + is_negative) {
    const auto magnitude = static_cast<int64_t>(limbs[0]);
    return small_word(is_negative ? -magnitude : magnitude);
  }
  return make_big_integer({limbs, size}, is_negative).detach();
}

Word same(Word operand) { return Term::share(operand).detach(); }

int compare_magnitudes(const Operand& left, const Operand& right) {
  if (left.size != right.size) return left.size < right.size ? -1 : 1;
  for (size_t index = left.size; index-- > 0;) {
    if (left.limbs[index] != right.limbs[index]) return left.limbs[index] < right.limbs[index] ? -1 : 1;
  }
  return 0;
}

// The first must not be the smaller.
void subtract_magnitudes(Limbs& result, const Operand& larger, const Limb* smaller, size_t smaller_size) {
  Limb borrow = 0;
  for (size_t index = 0; index < larger.size; ++index) {
    const DoubleLimb difference =
        DoubleLimb{larger.limbs[index]} - (index < smaller_size ? smaller[index] : 0) - borrow;
    result[index] = static_cast<Limb>(difference);
    borrow = static_cast<Limb>(difference >> kLimbBits) & 1;
  }
}

[[gnu::flatten]] Word sum(Word first, Word second, bool negates_second) {
  const Operand left(first);
  const Operand right(second);
  if (!left.fits() || !right.fits()) return 0;
  const bool right_is_negative = right.is_negative != negates_second;
  const size_t size = std::max(left.size, right.size);
  Limbs result;
  if (left.is_negative != right_is_negative) {
    const bool left_is_larger = compare_magnitudes(left, right) >= 0;
    const Operand& smaller = left_is_larger ? right : left;
    subtract_magnitudes(result, left_is_larger ? left : right, smaller.limbs, smaller.size);
    return finish(result.data(), size, left_is_larger ? left.is_negative : right_is_negative);
  }
  DoubleLimb carry = 0;
  for (size_t index = 0; index < size; ++index, carry >>= kLimbBits) {
    carry += DoubleLimb{left[index]} + right[index];
    result[index] = static_cast<Limb>(carry);
  }
  result[size] = static_cast<Limb>(carry);
  return finish(result.data(), size + 1, left.is_negative);
}

bool is_power_of_two(const Operand& number) {
  return std::has_single_bit(number.limbs[number.size - 1]) &&
         std::all_of(number.limbs, number.limbs + number.size - 1, std::logical_not());
}

// The magnitude of the remainder, in as many limbs as the divisor has. The dividend must not be the smaller.
void divide_magnitudes(Limbs* quotient, Limbs& remainder, const Operand& dividend, const Operand& divisor) {
  if (!quotient && is_power_of_two(divisor)) {
    for (size_t index = 0; index < divisor.size; ++index) remainder[index] = dividend.limbs[index];
    remainder[divisor.size - 1] &= divisor.limbs[divisor.size - 1] - 1;
    return;
  }
  Limbs unwanted;
  Limb* whole_times = quotient ? quotient->data() : unwanted.data();
  if (dividend.size == 1) {
    whole_times[0] = dividend.limbs[0] / divisor.limbs[0];
    remainder[0] = dividend.limbs[0] % divisor.limbs[0];
    return;
  }
  mpn_tdiv_qr(whole_times, remainder.data(), 0, dividend.limbs, static_cast<mp_size_t>(dividend.size), divisor.limbs,
              static_cast<mp_size_t>(divisor.size));
}

[[gnu::flatten]] Word remainder_of(Word first, Word second, bool is_euclidean) {
  const Operand dividend(first);
  const Operand divisor(second);
  if (!dividend.fits() || !divisor.fits() || divisor.size == 0) return 0;
  const bool wraps = is_euclidean && dividend.is_negative;
  Limbs rest;
  if (compare_magnitudes(dividend, divisor) >= 0) {
    divide_magnitudes(nullptr, rest, dividend, divisor);
  } else if (wraps) {
    for (size_t index = 0; index < divisor.size; ++index) rest[index] = dividend[index];
  } else {
    return same(first);
  }
  if (wraps && !std::all_of(rest.begin(), rest.begin() + divisor.size, std::logical_not()))
    subtract_magnitudes(rest, divisor, rest.data(), divisor.size);
  return finish(rest.data(), divisor.size, dividend.is_negative && !is_euclidean);
}

template <class Operation>
[[gnu::flatten]] Word bit_by_bit(Word first, Word second) {
  const Operand left(first);
  const Operand right(second);
  if (!left.is_natural() || !right.is_natural()) return 0;
  const size_t size = std::max(left.size, right.size);
  Limbs result;
  for (size_t index = 0; index < size; ++index) result[index] = Operation()(left[index], right[index]);
  return finish(result.data(), size, false);
}

// Whether it is a number of places that no result outgrows.
bool is_short_shift(Word places) { return (places & 1) && places <= small_word(kMaxLimbs * kLimbBits); }

template <class Relation>
[[gnu::flatten]] Word ordered(Word first, Word second) {
  const Operand left(first);
  const Operand right(second);
  if (!left.fits() || !right.fits()) return 0;
  const int by_size = left.is_negative == right.is_negative ? compare_magnitudes(left, right) : 1;
  return Relation()(left.is_negative ? -by_size : by_size, 0) ? kTrue : kFalse;
}

Word first_if(Word truth, Word first, Word second) { return truth == 0 ? 0 : same(truth == kTrue ? first : second); }

}  // namespace

Word add(Word left, Word right) { return sum(left, right, false); }
Word subtract(Word left, Word right) { return sum(left, right, true); }

[[gnu::flatten]] Word multiply(Word left, Word right) {
  const Operand one(left);
  const Operand other(right);
  if (!one.fits() || !other.fits()) return 0;
  Limbs result;
  for (size_t column = 0; column < other.size; ++column) result[column] = 0;
  for (size_t row = 0; row < one.size; ++row) {
    DoubleLimb carry = 0;
    for (size_t column = 0; column < other.size; ++column, carry >>= kLimbBits) {
      carry += DoubleLimb{one.limbs[row]} * other.limbs[column] + result[row + column];
      result[row + column] = static_cast<Limb>(carry);
    }
    result[row + other.size] = static_cast<Limb>(carry);
  }
  return finish(result.data(), one.size + other.size, one.is_negative != other.is_negative);
}

Word power(Word base, Word exponent) {
  if (!is_short_shift(exponent) || !Operand(base).fits()) return 0;
  if (base == small_word(2)) return shift_left(small_word(1), exponent);
  Term result = Term::small(1);
  Term square = Term::share(base);
  for (int64_t bits = view(exponent).small_value(); bits != 0 && result; bits >>= 1) {
    if (bits & 1) result = Term::adopt(multiply(result.word(), square.word()));
    if (bits > 1) square = Term::adopt(multiply(square.word(), square.word()));
  }
  return result.detach();
}

Word divide(Word dividend, Word divisor) {
  const Operand whole(dividend);
  const Operand part(divisor);
  if (!whole.fits() || !part.fits() || part.size == 0) return 0;
  if (compare_magnitudes(whole, part) < 0) return small_word(0);
  Limbs times;
  Limbs rest;
  divide_magnitudes(&times, rest, whole, part);
  return finish(times.data(), whole.size - part.size + 1, whole.is_negative != part.is_negative);
}

Word remainder(Word dividend, Word divisor) { return remainder_of(dividend, divisor, false); }
Word quotient(Word dividend, Word divisor) { return Operand(dividend).is_negative ? 0 : divide(dividend, divisor); }
Word modulo(Word dividend, Word divisor) { return remainder_of(dividend, divisor, true); }

Word bit_and(Word left, Word right) { return bit_by_bit<std::bit_and<>>(left, right); }
Word bit_or(Word left, Word right) { return bit_by_bit<std::bit_or<>>(left, right); }
Word bit_xor(Word left, Word right) { return bit_by_bit<std::bit_xor<>>(left, right); }

Word shift_left(Word number, Word places) {
  const Operand bits(number);
  if (!bits.is_natural() || !is_short_shift(places)) return 0;
  const size_t whole_limbs = view(places).small_value() / kLimbBits;
  const size_t more = view(places).small_value() % kLimbBits;
  Limbs result;
  std::fill_n(result.begin(), whole_limbs, 0);
  DoubleLimb carry = 0;
  for (size_t index = 0; index <= bits.size; ++index, carry >>= kLimbBits) {
    carry |= DoubleLimb{bits[index]} << more;
    result[whole_limbs + index] = static_cast<Limb>(carry);
  }
  return finish(result.data(), whole_limbs + bits.size + 1, false);
}

Word shift_right(Word number, Word places) {
  const Operand bits(number);
  if (!bits.is_natural() || !is_short_shift(places)) return 0;
  const size_t whole_limbs = std::min<size_t>(bits.size, view(places).small_value() / kLimbBits);
  const size_t more = view(places).small_value() % kLimbBits;
  Limbs result;
  for (size_t index = whole_limbs; index < bits.size; ++index)
    result[index - whole_limbs] = static_cast<Limb>((DoubleLimb{bits[index + 1]} << kLimbBits | bits[index]) >> more);
  return finish(result.data(), bits.size - whole_limbs, false);
}

Word from_bytes(std::string_view bytes, bool is_big_endian) {
  if (bytes.size() > kMaxLimbs * sizeof(Limb)) return 0;
  std::array<Limb, kMaxLimbs> limbs{};
  for (size_t index = 0; index < bytes.size(); ++index) {
    const Limb byte = static_cast<unsigned char>(bytes[is_big_endian ? bytes.size() - 1 - index : index]);
    limbs[index / sizeof(Limb)] |= byte << 8 * (index % sizeof(Limb));
  }
  return finish(limbs.data(), (bytes.size() + sizeof(Limb) - 1) / sizeof(Limb), false);
}

Word to_bytes(Word number, size_t length, bool is_big_endian) {
  const Operand bits(number);
  std::array<char, kMaxLimbs * sizeof(Limb)> bytes;
  if (!bits.is_natural() || length > bytes.size()) return 0;
  for (size_t index = 0; index < length; ++index)
    bytes[is_big_endian ? length - 1 - index : index] =
        static_cast<char>(bits[index / sizeof(Limb)] >> 8 * (index % sizeof(Limb)));
  return Term::blob(SymbolId::Bytes, {bytes.data(), length}).detach();
}

Word less(Word left, Word right) { return ordered<std::less<>>(left, right); }
Word less_or_equal(Word left, Word right) { return ordered<std::less_equal<>>(left, right); }
Word greater(Word left, Word right) { return ordered<std::greater<>>(left, right); }
Word greater_or_equal(Word left, Word right) { return ordered<std::greater_equal<>>(left, right); }
Word minimum(Word left, Word right) { return first_if(less_or_equal(left, right), left, right); }
Word maximum(Word left, Word right) { return first_if(greater_or_equal(left, right), left, right); }

}  // namespace kcore::wide
