#include "kcore/builtins/literals.hpp"

#include <fmt/core.h>

#include <charconv>

#include "kcore/builtins/machine_integers.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/utf8.hpp"

namespace kcore {
namespace {

// The letter after a backslash, and at the same index the character that it stands for.
constexpr std::string_view kEscapeLetters = "nrtf\"\\";
constexpr std::string_view kEscaped = "\n\r\t\f\"\\";

// Consumes what follows a backslash.
bool take_escape(std::string_view& rest, std::string& bytes) {
  if (rest.empty()) return false;
  const char letter = rest.front();
  rest.remove_prefix(1);
  if (const size_t index = kEscapeLetters.find(letter); index != std::string_view::npos) {
    bytes += kEscaped[index];
    return true;
  }
  const size_t digits = letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 8 : 0;
  if (digits == 0 || digits > rest.size()) return false;
  uint32_t value = 0;
  const char* end = rest.data() + digits;
  if (std::from_chars(rest.data(), end, value, 16).ptr != end || !is_code_point(value)) return false;
  rest.remove_prefix(digits);
  if (letter == 'x') {
    bytes += static_cast<char>(value);
  } else {
    append_utf8(bytes, value);
  }
  return true;
}

std::optional<Term> unquote(SymbolId symbol, std::string_view token) {
  if (token.size() < 2 || token.front() != '"' || token.back() != '"') return std::nullopt;
  std::string_view rest = token.substr(1, token.size() - 2);
  std::string bytes;
  while (!rest.empty()) {
    const char next = rest.front();
    rest.remove_prefix(1);
    if (next != '\\') {
      bytes += next;
    } else if (!take_escape(rest, bytes)) {
      return std::nullopt;
    }
  }
  return Term::blob(symbol, bytes);
}

// Not the controls, nor the spaces and marks that a reader of text would drop or turn into something else.
bool is_visible(char32_t code_point) {
  if (code_point <= 0xA0) return code_point >= ' ' && code_point <= '~';
  const bool is_spacing = (code_point >= 0x2000 && code_point <= 0x200F) || code_point == 0x3000 ||
                          (code_point >= 0x2028 && code_point <= 0x202F);
  return !is_spacing && code_point != 0xFEFF;
}

}  // namespace

std::optional<Term> parse_string_literal(std::string_view token) { return unquote(SymbolId::String, token); }

std::optional<Term> parse_bytes_literal(std::string_view token) {
  return token.starts_with('b') ? unquote(SymbolId::Bytes, token.substr(1)) : std::nullopt;
}

std::optional<Term> parse_literal(const Signature& signature, SortId sort, std::string_view text) {
  switch (sort) {
    case SortId::Int: return parse_integer(text);
    case SortId::Float: return parse_float_literal(text);
    case SortId::String: return parse_string_literal(text);
    case SortId::StringBuffer: return unquote(SymbolId::StringBuffer, text);
    case SortId::Bytes: return parse_bytes_literal(text);
    case SortId::Bool:
      if (text != "true" && text != "false") return std::nullopt;
      return Term::boolean(text == "true");
    default:
      if (machine_integer_width(signature.name(sort))) return parse_machine_integer(signature, sort, text);
      if (auto symbol = signature.find_token_symbol(sort)) return Term::token(*symbol, text);
      return std::nullopt;
  }
}

std::string quote_string(std::string_view bytes, Spelling spelling) {
  std::string text = "\"";
  while (!bytes.empty()) {
    const std::optional<Character> next = first_character(bytes);
    size_t length = 1;
    if (const size_t index = kEscaped.find(bytes.front()); index != std::string_view::npos) {
      text += {'\\', kEscapeLetters[index]};
    } else if (next && is_visible(next->code_point) && (next->length == 1 || spelling == Spelling::Readable)) {
      length = next->length;
      text += bytes.substr(0, length);
    } else {
      text += fmt::format("\\x{:02x}", static_cast<unsigned char>(bytes.front()));
    }
    bytes.remove_prefix(length);
  }
  return text + '"';
}

std::string quote_bytes(std::string_view bytes) { return 'b' + quote_string(bytes, Spelling::AsK); }

bool is_literal(const Term& term) {
  return term.symbol() <= SymbolId::StringBuffer || term.is(SymbolId::Bool) || term.is_token();
}

std::string literal_text(const Term& literal, Spelling spelling) {
  switch (literal.symbol()) {
    case SymbolId::Int:
    case SymbolId::BigInt: return integer_text(literal);
    case SymbolId::Bool: return literal.is_true() ? "true" : "false";
    case SymbolId::Float: return float_text(literal, spelling);
    case SymbolId::String:
    case SymbolId::StringBuffer: return quote_string(literal.bytes(), spelling);
    case SymbolId::Bytes: return quote_bytes(literal.bytes());
    default: return std::string(literal.token_text());
  }
}

}  // namespace kcore
