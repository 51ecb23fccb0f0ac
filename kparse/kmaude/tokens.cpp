#include "kparse/kmaude/tokens.hpp"

#include <algorithm>
#include <cctype>

#include "kcore/model/diagnostic.hpp"

namespace kparse::kmaude {
namespace {

constexpr std::string_view kDots = "...";

bool is_special(char c) { return std::string_view("()[]{},").find(c) != std::string_view::npos; }
bool is_blank(char c) { return std::isspace(static_cast<unsigned char>(c)) != 0; }

// The length of the tag that `text` starts with, or 0.
size_t tag_length(std::string_view text) {
  if (!text.starts_with('<')) return 0;
  size_t end = text.starts_with("</") ? 2 : 1;
  if (end == text.size() || std::isalpha(static_cast<unsigned char>(text[end])) == 0) return 0;
  while (end < text.size() && (std::isalnum(static_cast<unsigned char>(text[end])) != 0 || text[end] == '-')) ++end;
  if (text.substr(end).starts_with("*>")) return end + 2;
  return text.substr(end).starts_with('>') ? end + 1 : 0;
}

bool starts_closing_tag(std::string_view text) {
  if (text.starts_with(kDots)) text.remove_prefix(kDots.size());
  return text.starts_with("</") && tag_length(text) != 0;
}

// These give 0 for what is never closed.
size_t string_length(std::string_view text) {
  for (size_t index = 1; index < text.size() && text[index] != '\n'; index += text[index] == '\\' ? 2 : 1) {
    if (text[index] == '"') return index + 1;
  }
  return 0;
}

size_t comment_length(std::string_view text) {
  if (!text.substr(3).starts_with('(')) return std::min(text.find('\n'), text.size());
  for (size_t index = 3, depth = 0; index < text.size(); ++index) {
    if (text[index] == '(') ++depth;
    if (text[index] == ')' && --depth == 0) return index + 1;
  }
  return 0;
}

size_t token_length(std::string_view text, bool follows_tag) {
  if (text.front() == '"') return string_length(text);
  if (is_special(text.front())) return 1;
  if (const size_t tag = tag_length(text)) return tag;
  if (text.starts_with(kDots) && (follows_tag || starts_closing_tag(text))) return kDots.size();
  size_t end = 0;
  do {
    end += text[end] == '`' && end + 1 < text.size() && is_special(text[end + 1]) ? 2 : 1;
  } while (end < text.size() && !is_blank(text[end]) && !is_special(text[end]) &&
           !starts_closing_tag(text.substr(end)));
  return end;
}

}  // namespace

std::vector<Span> tokenize(const kcore::SourceFile& file) {
  std::vector<Span> tokens;
  const std::string_view text = file.text();
  for (uint32_t at = 0; at < text.size();) {
    if (is_blank(text[at])) {
      ++at;
      continue;
    }
    const std::string_view rest = text.substr(at);
    const bool is_comment = rest.starts_with("---") || rest.starts_with("***");
    const bool follows_tag = !tokens.empty() && tag_length(tokens.back().text()) != 0;
    const auto length = static_cast<uint32_t>(is_comment ? comment_length(rest) : token_length(rest, follows_tag));
    if (length == 0) {
      throw kcore::Error({&file, at, at + 1},
                         is_comment ? "expected a ')' to end this comment" : "expected a closing '\"' on this line");
    }
    if (!is_comment) tokens.push_back({&file, at, at + length});
    at += length;
  }
  return tokens;
}

Span span_of(Tokens tokens) { return {tokens.front().file, tokens.front().begin, tokens.back().end}; }

bool touches(Span before, Span after) { return before.end == after.begin; }

int bracket_step(std::string_view token) {
  if (token == "(" || token == "[" || token == "{") return 1;
  return token == ")" || token == "]" || token == "}" ? -1 : 0;
}

std::string_view tag_name(std::string_view token) {
  if (token.empty() || tag_length(token) != token.size()) return {};
  token.remove_prefix(token.starts_with("</") ? 2 : 1);
  token.remove_suffix(token.ends_with("*>") ? 2 : 1);
  return token;
}

std::vector<std::string> pieces_of(std::string_view name) {
  std::vector<std::string> pieces;
  bool in_word = false;
  for (const char c : name) {
    const bool separates = is_blank(c) || c == '`';
    const bool stands_alone = is_special(c) || c == '_';
    if (!separates && (stands_alone || !in_word)) pieces.emplace_back();
    if (!separates) pieces.back() += c;
    in_word = !separates && !stands_alone;
  }
  return pieces;
}

std::string without_backquotes(std::string_view text) {
  std::string plain(text);
  std::erase(plain, '`');
  return plain;
}

}  // namespace kparse::kmaude
