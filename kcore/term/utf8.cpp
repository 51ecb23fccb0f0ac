#include "kcore/term/utf8.hpp"

#include <algorithm>
#include <bit>

namespace kcore {
namespace {

size_t encoded_length(char32_t code_point) {
  return code_point < 0x80 ? 1 : code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
}

}  // namespace

size_t start_of_character(std::string_view text, size_t offset) {
  while (offset > 0 && offset < text.size() && continues_character(text[offset])) --offset;
  return offset;
}

size_t count_characters(std::string_view text) {
  return text.size() - std::ranges::count_if(text, continues_character);
}

bool is_utf8(std::string_view text) {
  while (const std::optional<Character> next = first_character(text)) text.remove_prefix(next->length);
  return text.empty();
}

void append_utf8(std::string& text, char32_t code_point) {
  size_t rest = encoded_length(code_point) - 1;
  const unsigned lead = rest == 0 ? 0 : 0xFF80U >> rest;
  text += static_cast<char>(lead | code_point >> 6 * rest);
  while (rest-- > 0) text += static_cast<char>(0x80 | (code_point >> 6 * rest & 0x3F));
}

std::optional<Character> first_character(std::string_view text) {
  if (text.empty()) return std::nullopt;
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return Character{lead, 1};
  const size_t length = std::countl_one(lead);
  if (length < 2 || length > 4 || length > text.size()) return std::nullopt;
  char32_t code_point = lead & 0x7FU >> length;
  for (const char next : text.substr(1, length - 1)) {
    if (!continues_character(next)) return std::nullopt;
    code_point = code_point << 6 | (next & 0x3F);
  }
  if (!is_code_point(code_point) || encoded_length(code_point) != length) return std::nullopt;
  return Character{code_point, length};
}

}  // namespace kcore
