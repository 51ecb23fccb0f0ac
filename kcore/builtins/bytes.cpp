#include <fmt/core.h>

#include <algorithm>

#include "kcore/builtins/domains.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/wide_integer.hpp"

namespace kcore {
namespace {

Term make_bytes(std::string_view bytes) { return Term::blob(SymbolId::Bytes, bytes); }
int64_t length_of(const Term& bytes) { return static_cast<int64_t>(bytes.bytes().size()); }
char byte_argument(const Term& value) { return static_cast<char>(position_argument(value, 0xFF)); }

// GMP's name for the order of bytes.
int order_argument(const HookContext& context, const Term& endianness) {
  return context.definition.signature[endianness.symbol()].label == "bigEndianBytes" ? 1 : -1;
}

bool is_signed(const HookContext& context, const Term& signedness) {
  return context.definition.signature[signedness.symbol()].label == "signedBytes";
}

Term get(HookContext&, Term* in) {
  return Term::small(static_cast<unsigned char>(in[0].bytes()[position_argument(in[1], length_of(in[0]) - 1)]));
}

Word get_inside(Word bytes, Word index) {
  const std::string_view all = view(bytes).bytes();
  const bool is_inside = view(index).is_small() && static_cast<size_t>(view(index).small_value()) < all.size();
  return is_inside ? small_word(static_cast<unsigned char>(all[view(index).small_value()])) : 0;
}

Term overwritten(Term& bytes, const Term& first, std::string_view replacement) {
  const size_t offset = position_argument(first, length_of(bytes) - static_cast<int64_t>(replacement.size()));
  return overwrite_bytes(std::move(bytes), offset, replacement);
}

Term update(HookContext&, Term* in) { return overwritten(in[0], in[1], std::string(1, byte_argument(in[2]))); }

// As in C, the value may also be a signed byte.
Term fill(HookContext&, Term* in) {
  const int64_t value = clamped(in[3]);
  const char byte = value < 0 && value >= -0x80 ? static_cast<char>(value) : byte_argument(in[3]);
  return overwritten(in[0], in[1], std::string(position_argument(in[2], length_of(in[0])), byte));
}

Term slice(HookContext&, Term* in) {
  const size_t end = position_argument(in[2], length_of(in[0]));
  const size_t start = position_argument(in[1], static_cast<int64_t>(end));
  return end - start == in[0].bytes().size() ? in[0] : make_bytes(in[0].bytes().substr(start, end - start));
}

template <bool on_left>
Term pad(HookContext&, Term* in) {
  const uint64_t length = std::max<uint64_t>(count_argument(in[1]), in[0].bytes().size());
  kTextBytes.check(length);
  const std::string padding(length - in[0].bytes().size(), byte_argument(in[2]));
  if (padding.empty() || !on_left) return append_bytes(std::move(in[0]), padding);
  return append_bytes(make_bytes(padding), in[0].bytes());
}

Term reverse(HookContext&, Term* in) { return make_bytes(std::string(in[0].bytes().rbegin(), in[0].bytes().rend())); }

Term hexadecimal(HookContext&, Term* in) {
  kTextBytes.check(2 * in[0].bytes().size());
  std::string text;
  for (const unsigned char byte : in[0].bytes()) text += fmt::format("{:02x}", byte);
  return Term::string(text);
}

Term to_integer(HookContext& context, Term* in) {
  const std::string_view bytes = in[0].bytes();
  const size_t bits = 8 * bytes.size();
  const Word natural = is_signed(context, in[2]) ? 0 : wide::from_bytes(bytes, order_argument(context, in[1]) == 1);
  if (natural != 0) return Term::adopt(natural);
  kIntegerBits.check(bits);
  IntegerResult result;
  mpz_import(result.get(), bytes.size(), order_argument(context, in[1]), 1, 0, 0, bytes.data());
  if (is_signed(context, in[2]) && bits > 0 && mpz_tstbit(result.get(), bits - 1) != 0) {
    mpz_cdiv_r_2exp(result.get(), result.get(), bits);
  }
  return result.term();
}

// The low `length` bytes of the two's complement.
Term encoded(const Term& integer, uint64_t length, int order) {
  kTextBytes.check(length);
  if (const Word bytes = wide::to_bytes(integer.word(), length, order == 1)) return Term::adopt(bytes);
  IntegerResult low;
  mpz_fdiv_r_2exp(low.get(), IntegerView(integer).get(), 8 * length);
  std::string bytes(length, '\0');
  mpz_export(bytes.data(), nullptr, -1, 1, 0, 0, low.get());
  if (order == 1) std::reverse(bytes.begin(), bytes.end());
  return make_bytes(bytes);
}

Term from_integer(HookContext& context, Term* in) {
  return encoded(in[1], count_argument(in[0]), order_argument(context, in[2]));
}

Term shortest_from_integer(HookContext& context, Term* in) {
  const int64_t rough = clamped(in[0]);
  const bool has_sign = is_signed(context, in[2]);
  require(has_sign || rough >= 0, "a negative number has no unsigned form");
  IntegerResult magnitude;
  (rough < 0 ? mpz_com : mpz_set)(magnitude.get(), IntegerView(in[0]).get());
  const size_t bits = rough == 0 ? 0 : mpz_sizeinbase(magnitude.get(), 2) + (has_sign ? 1 : 0);
  return encoded(in[0], (bits + 7) / 8, order_argument(context, in[1]));
}

constexpr Hook kHooks[] = {
    {"BYTES.empty", 0, [](HookContext&, Term*) { return make_bytes(""); }},
    {"BYTES.concat", 2, concatenate_bytes, Hook::kInPlace},
    total_hook<1, count_bytes>("BYTES.length"),
    {"BYTES.get", 2, get, Hook::kPure, get_inside},
    {"BYTES.update", 3, update, Hook::kInPlace},
    {"BYTES.replaceAt", 3, [](HookContext&, Term* in) { return overwritten(in[0], in[1], in[2].bytes()); },
     Hook::kInPlace},
    {"BYTES.memset", 4, fill, Hook::kInPlace},
    {"BYTES.substr", 3, slice},
    {"BYTES.padLeft", 3, pad<true>},
    {"BYTES.padRight", 3, pad<false>},
    {"BYTES.reverse", 1, reverse},
    {"BYTES.bytes2int", 3, to_integer},
    {"BYTES.int2bytes", 3, from_integer},
    {"BYTES.int2shortest", 3, shortest_from_integer},
    {"BYTES.bytes2hex", 1, hexadecimal},
    {"BYTES.bytes2string", 1, convert_bytes<SymbolId::String>},
    {"BYTES.string2bytes", 1, convert_bytes<SymbolId::Bytes>},
};

}  // namespace

std::span<const Hook> bytes_hooks() { return kHooks; }

}  // namespace kcore
