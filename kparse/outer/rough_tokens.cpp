#include "kparse/outer/rough_tokens.hpp"

#include <algorithm>
#include <array>

#include "kcore/term/utf8.hpp"
#include "kparse/inner/characters.hpp"

namespace kparse::outer {
namespace {

// These give `start` if the token is not of their kind.
size_t end_of_tag(std::string_view text, size_t start) {
  if (text[start] != '<') return start;
  const size_t name = start + 1 + (peek(text, start + 1) == '/');
  const size_t end = skip_while(text, name, is_cell_name_character);
  return is_letter(peek(text, name)) && peek(text, end) == '>' ? end + 1 : start;
}

size_t end_of_name(std::string_view text, size_t start) {
  const char next = peek(text, start + 1);
  const bool has_sigil =
      (text[start] == '.' && is_upper(next)) || ((text[start] == '#' || text[start] == '$') && is_letter(next));
  if (!has_sigil && !is_alphanumeric(text[start]) && text[start] != '_') return start;
  size_t end = skip_while(text, start + 1, is_word_character);
  // As in INT-SYNTAX and non-assoc, but not in N-M.
  while (end - start > 1 && peek(text, end) == '-' && is_letter(peek(text, end + 1)) &&
         is_letter(peek(text, end + 2))) {
    end = skip_while(text, end + 1, is_word_character);
  }
  return end;
}

size_t end_of_operator(std::string_view text, size_t start) {
  constexpr std::array<std::string_view, 9> kSuffixes{"Int", "Bool", "String", "K",    "Map",
                                                      "Set", "List", "Float",  "Bytes"};
  size_t end = start;
  while (end < text.size() && (is_operator_character(text[end]) || text[end] == ':') && end_of_tag(text, end) == end &&
         comment_end(text, end) == end) {
    ++end;
  }
  if (end == start || text[start] == ':' || text.substr(start, end - start) == "=>") return end;
  const std::string_view suffix = text.substr(end, skip_while(text, end, is_word_character) - end);
  return std::ranges::count(kSuffixes, suffix) > 0 ? end + suffix.size() : end;
}

size_t end_of_token(std::string_view text, size_t start) {
  const size_t quote = start + (text[start] == 'r');
  if (peek(text, quote) == '"' && quotation_end(text, quote) > quote) return quotation_end(text, quote);
  for (const auto end_of : {end_of_tag, end_of_name, end_of_operator}) {
    if (const size_t end = end_of(text, start); end > start) return end;
  }
  if (text[start] == '.') return skip_while(text, start, [](char c) { return c == '.'; });
  return skip_while(text, start + 1, kcore::continues_character);
}

}  // namespace

std::vector<kcore::Span> rough_tokens(kcore::Span text) {
  std::vector<kcore::Span> tokens;
  if (!text) return tokens;
  const std::string_view source = std::string_view(text.file->text()).substr(0, text.end);
  for (size_t at = text.begin; (at = skip_while(source, at, is_space)) < source.size();) {
    size_t end = comment_end(source, at);
    if (end == at) {
      end = end_of_token(source, at);
      tokens.push_back(span_in(*text.file, source.substr(at, end - at)));
    }
    at = end;
  }
  return tokens;
}

bool has_token(const std::vector<kcore::Span>& tokens, std::string_view text) {
  return std::ranges::find(tokens, text, &kcore::Span::text) != tokens.end();
}

std::string_view cell_of_tag(std::string_view token) {
  if (token.empty() || end_of_tag(token, 0) != token.size()) return {};
  token.remove_prefix(token[1] == '/' ? 2 : 1);
  return token.substr(0, token.size() - 1);
}

}  // namespace kparse::outer
