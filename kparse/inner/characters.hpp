// Classes of ASCII characters, whatever the locale, and the pieces of text that every grammar spells alike.
#pragma once

#include <string_view>

namespace kparse {

constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool is_letter(char c) { return is_upper(c) || is_lower(c); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_alphanumeric(char c) { return is_letter(c) || is_digit(c); }
constexpr bool is_word_character(char c) { return is_alphanumeric(c) || c == '_' || c == '\''; }
constexpr bool is_cell_name_character(char c) { return is_alphanumeric(c) || c == '-' || c == '_'; }
constexpr bool is_operator_character(char c) {
  return std::string_view("+-*/%^<>=!&|~").find(c) != std::string_view::npos;
}
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

// The character at `offset`, or none past the end.
constexpr char peek(std::string_view text, size_t offset) { return offset < text.size() ? text[offset] : '\0'; }

template <class Predicate>
constexpr size_t skip_while(std::string_view text, size_t offset, Predicate predicate) {
  while (offset < text.size() && predicate(text[offset])) ++offset;
  return offset;
}

// The end of the `//` or `/* */` comment at `offset`: `offset` if there is none, and npos if it is never closed.
constexpr size_t comment_end(std::string_view text, size_t offset) {
  if (peek(text, offset) != '/') return offset;
  if (peek(text, offset + 1) == '/') return skip_while(text, offset, [](char c) { return c != '\n'; });
  if (peek(text, offset + 1) != '*') return offset;
  const size_t close = text.find("*/", offset + 2);
  return close == std::string_view::npos ? close : close + 2;
}

// The end of the text between the quote at `offset` and the next like it on the line; `offset` if there is none.
constexpr size_t quotation_end(std::string_view text, size_t offset) {
  for (size_t at = offset + 1; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == text[offset]) return at + 1;
    if (text[at] == '\\') ++at;
  }
  return offset;
}

}  // namespace kparse
