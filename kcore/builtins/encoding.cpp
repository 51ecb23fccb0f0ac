// BYTES-STRING-ENCODE: between a String, taken as UTF-8, and Bytes in one of Unicode's encodings.
#include "kcore/builtins/domains.hpp"
#include "kcore/term/utf8.hpp"

namespace kcore {
namespace {

constexpr char32_t kHighSurrogate = 0xD800;
constexpr char32_t kLowSurrogate = 0xDC00;
constexpr char32_t kFirstPair = 0x10000;

struct Encoding {
  std::string_view name;
  size_t unit;  // in bytes
  bool is_big_endian;

  size_t shift(size_t byte) const { return 8 * (is_big_endian ? unit - 1 - byte : byte); }

  void append_unit(std::string& bytes, char32_t value) const {
    for (size_t byte = 0; byte < unit; ++byte) bytes += static_cast<char>(value >> shift(byte));
  }

  char32_t take_unit(std::string_view& bytes) const {
    require(bytes.size() >= unit, "the bytes end inside a character");
    char32_t value = 0;
    for (size_t byte = 0; byte < unit; ++byte) value |= char32_t{static_cast<uint8_t>(bytes[byte])} << shift(byte);
    bytes.remove_prefix(unit);
    return value;
  }

  void append(std::string& bytes, char32_t code_point) const {
    if (unit == 1) return append_utf8(bytes, code_point);
    if (unit == 4 || code_point < kFirstPair) return append_unit(bytes, code_point);
    append_unit(bytes, kHighSurrogate | (code_point - kFirstPair) >> 10);
    append_unit(bytes, kLowSurrogate | (code_point & 0x3FF));
  }

  char32_t take(std::string_view& bytes) const {
    if (unit == 1) {
      const std::optional<Character> next = first_character(bytes);
      if (!next) throw OutsideDomain{"the text is not valid UTF-8"};
      bytes.remove_prefix(next->length);
      return next->code_point;
    }
    const char32_t first = take_unit(bytes);
    if (is_code_point(first)) return first;
    const char32_t second = unit == 2 && first < kLowSurrogate ? take_unit(bytes) : 0;
    require(second >> 10 == kLowSurrogate >> 10, "the bytes are not valid in this encoding");
    return kFirstPair + ((first & 0x3FF) << 10 | (second & 0x3FF));
  }
};

constexpr Encoding kUtf8{"UTF-8", 1, false};
constexpr Encoding kEncodings[] = {
    kUtf8, {"UTF-16LE", 2, false}, {"UTF-16BE", 2, true}, {"UTF-32LE", 4, false}, {"UTF-32BE", 4, true}};

const Encoding& encoding_argument(const Term& name) {
  for (const Encoding& encoding : kEncodings) {
    if (encoding.name == name.bytes()) return encoding;
  }
  throw OutsideDomain{"the encoding must be UTF-8, UTF-16LE, UTF-16BE, UTF-32LE or UTF-32BE"};
}

std::string recoded(std::string_view text, const Encoding& from, const Encoding& to) {
  std::string result;
  while (!text.empty()) {
    to.append(result, from.take(text));
    kTextBytes.check(result.size());
  }
  return result;
}

Term encode(HookContext&, Term* in) {
  return Term::blob(SymbolId::Bytes, recoded(in[1].bytes(), kUtf8, encoding_argument(in[0])));
}

Term decode(HookContext&, Term* in) { return Term::string(recoded(in[1].bytes(), encoding_argument(in[0]), kUtf8)); }

constexpr Hook kHooks[] = {{"BYTES.encodeBytes", 2, encode}, {"BYTES.decodeBytes", 2, decode}};

}  // namespace

std::span<const Hook> encoding_hooks() { return kHooks; }

}  // namespace kcore
