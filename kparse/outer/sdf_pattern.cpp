#include "kparse/outer/sdf_pattern.hpp"

#include <fmt/core.h>

#include <cctype>
#include <charconv>

#include "kparse/inner/characters.hpp"
#include "kparse/outer/tree_builder.hpp"
#include "kparse/outer/unexpected.hpp"

namespace kparse::outer {
namespace {

constexpr unsigned kMaxSdfDepth = 100;
constexpr size_t kMaxSdfItemBytes = 1 << 16;  // a separated item is written out twice

std::string regex_for_byte(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  if (is_alphanumeric(byte) || code >= 0x80) return {byte};
  return std::ispunct(code) ? std::string{'\\', byte} : fmt::format("\\x{:02x}", code);
}

class SdfReader {
 public:
  explicit SdfReader(std::string_view text) : text_(text) {}

  SdfPattern read() {
    pattern_.regex = read_element(0);
    pattern_.regex += read_elements_before('}', 0);
    pattern_.length = at_;
    return std::move(pattern_);
  }

 private:
  [[noreturn]] void fail(std::string_view wanted) const { throw peg::Unexpected{text_.data() + at_, wanted}; }

  char next() {
    for (size_t before = text_.npos; at_ != before;) {
      before = at_;
      at_ = skip_while(text_, at_, is_space);
      at_ = std::min(comment_end(text_, at_), text_.size());
    }
    return peek(text_, at_);
  }

  bool take(char wanted) {
    if (next() != wanted) return false;
    ++at_;
    return true;
  }

  std::string read_elements_before(char closing, unsigned depth) {
    std::string regex;
    while (next() != closing) regex += read_element(depth);
    return regex;
  }

  // In SDF `|` binds tighter than a row does.
  std::string read_element(unsigned depth) {
    std::string regex = read_repeated(depth);
    if (next() != '|') return regex;
    while (take('|')) regex += "|" + read_repeated(depth);
    return "(" + regex + ")";
  }

  std::string read_repeated(unsigned depth) {
    std::string regex = read_atom(depth);
    for (bool is_first = true; next() == '+' || next() == '*' || next() == '?'; is_first = false) {
      regex = (is_first ? regex : "(" + regex + ")") + text_[at_++];
    }
    return regex;
  }

  // A repetition may follow what it gives.
  std::string read_atom(unsigned depth) {
    if (depth == kMaxSdfDepth) fail("fewer parentheses inside one another");
    if (next() == '"') return "(" + read_text() + ")";
    if (next() == '[' || next() == '~') return read_class();
    if (take('{')) return read_separated(depth);
    if (take('(')) {
      const std::string row = read_elements_before(')', depth + 1);
      take(')');
      return "(" + row + ")";
    }
    if (!is_upper(next())) fail("a class such as [a-z], a text in double quotes, or the end of the token");
    const size_t begin = std::exchange(at_, skip_while(text_, at_, is_alphanumeric));
    return "{" + pattern_.sorts.emplace_back(text_.substr(begin, at_ - begin)) + "}";
  }

  std::string read_text() {
    const size_t end = next() == '"' ? quotation_end(text_, at_) : at_;
    if (end == at_) fail("a text in double quotes");
    const size_t begin = std::exchange(at_, end);
    return regex_for_text(unquote(text_.substr(begin, end - begin)));
  }

  // {Item ","}+
  std::string read_separated(unsigned depth) {
    const std::string item = read_element(depth + 1);
    if (item.size() > kMaxSdfItemBytes) fail("a shorter item before the separator");
    const std::string separator = read_text();
    if (!take('}') || (next() != '+' && next() != '*')) fail("'}+' or '}*'");
    const std::string some = fmt::format("({0}({1}{0})*)", item, separator);
    return text_[at_++] == '+' ? some : "(" + some + "?)";
  }

  std::string read_class() {
    bool is_complement = false;
    while (take('~')) is_complement = !is_complement;
    if (!take('[')) fail("a class such as [a-z]");
    std::string members;
    while ((at_ = skip_while(text_, at_, is_space)) < text_.size() && text_[at_] != ']') {
      const char member = text_[at_++];
      members += member == '-' ? "-" : member == '\\' ? read_escape() : regex_for_byte(member);
    }
    if (members.empty() && !is_complement) fail("a character");
    if (!take(']')) fail("']'");
    return members.empty() ? "(.|\\n)" : fmt::format("[{}{}]", is_complement ? "^" : "", members);
  }

  // After the backslash: a code in decimal, or one character.
  std::string read_escape() {
    uint8_t code = 0;
    const auto [end, error] = std::from_chars(text_.data() + at_, text_.data() + text_.size(), code);
    if (error == std::errc()) {
      at_ = end - text_.data();
      return fmt::format("\\x{:02x}", code);
    }
    if (at_ == text_.size()) fail("a character");
    const char escaped = text_[at_++];
    return escaped == 'n' || escaped == 'r' || escaped == 't' ? std::string{'\\', escaped} : regex_for_byte(escaped);
  }

  std::string_view text_;
  size_t at_ = 0;
  SdfPattern pattern_;
};

}  // namespace

SdfPattern read_sdf_pattern(std::string_view text) { return SdfReader(text).read(); }

std::string regex_for_text(std::string_view text, bool ignores_case) {
  std::string regex;
  for (const char byte : text) {
    const bool has_cases = ignores_case && is_letter(byte);
    regex += has_cases ? fmt::format("[{:c}{:c}]", std::tolower(byte), std::toupper(byte)) : regex_for_byte(byte);
  }
  return regex;
}

}  // namespace kparse::outer
