#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kcore {

constexpr bool is_code_point(int64_t value) {
  return value >= 0 && value <= 0x10FFFF && (value < 0xD800 || value > 0xDFFF);
}

constexpr bool is_ascii(char byte) { return (byte & 0x80) == 0; }
// Whether the byte is part of a character, and not its first.
constexpr bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }
// The start of the character that `offset` is in.
size_t start_of_character(std::string_view text, size_t offset);
size_t count_characters(std::string_view text);
bool is_utf8(std::string_view text);

void append_utf8(std::string& text, char32_t code_point);

struct Character {
  char32_t code_point;
  size_t length;  // in bytes
};

// Nothing if the text does not begin with well-formed UTF-8.
std::optional<Character> first_character(std::string_view text);

}  // namespace kcore
