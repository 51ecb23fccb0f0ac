#include "krun/tools/export/renaming.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "kcore/term/utf8.hpp"
#include "krun/tools/export/glyphs.hpp"

namespace krun {
namespace {

// The commands that take an argument and give it a look.
std::optional<Element> look_of(std::string_view command) {
  static const std::map<std::string_view, Element> looks{
      {"mathit", Element::Italic},     {"textit", Element::Italic},       {"emph", Element::Italic},
      {"mathcal", Element::Italic},    {"mathbf", Element::Bold},         {"textbf", Element::Bold},
      {"mathbb", Element::Bold},       {"mathrm", Element::Roman},        {"textrm", Element::Roman},
      {"text", Element::Roman},        {"mbox", Element::Roman},          {"operatorname", Element::Roman},
      {"mathsf", Element::Sans},       {"textsf", Element::Sans},         {"textsc", Element::Sans},
      {"mathtt", Element::Terminal},   {"texttt", Element::Terminal},     {"terminal", Element::Terminal},
      {"overline", Element::Overline}, {"underline", Element::Underline}, {"bar", Element::Overline}};
  const auto found = looks.find(command);
  if (found == looks.end()) return std::nullopt;
  return found->second;
}

class RenamingReader {
 public:
  RenamingReader(const Markup& markup, std::string_view text, std::span<const std::string> arguments)
      : markup_(markup), rest_(text), arguments_(arguments) {
    constexpr std::string_view kMaudeKeyword = "renameTo";
    is_mixfix_ = rest_.starts_with(kMaudeKeyword);
    if (is_mixfix_) rest_.remove_prefix(kMaudeKeyword.size());
  }

  std::string read() {
    std::string result = sequence();
    if (!rest_.empty()) throw UnreadableRenaming{"it has a `}` too many"};
    return result;
  }

 private:
  static constexpr unsigned kMaxNesting = 12;

  std::string sequence() {
    std::string result;
    while (!rest_.empty() && rest_[0] != '}') result += unit() + markup_.make(Element::Seam);
    return result;
  }

  std::string operand() {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    if (rest_.empty() || rest_[0] == '}') throw UnreadableRenaming{"a command lacks its argument"};
    return unit();
  }

  std::string unit() {
    if (++nesting_ > kMaxNesting) throw UnreadableRenaming{"it nests too deeply"};
    std::string result = unit_from(take_character());
    --nesting_;
    return result;
  }

  std::string unit_from(std::string_view character) {
    switch (character[0]) {
      case '{': return group();
      case '\\': return command();
      case '#': return argument(rest_.empty() ? 0 : take_character()[0] - '0');
      case '_': return is_mixfix_ ? argument(++underscores_) : markup_.make(Element::Subscript, {operand()});
      case '^': return markup_.make(Element::Superscript, {operand()});
      case '$': return "";
      case '~': return " ";
      case ',': return ", ";
      case '+':
      case '=':
      case '<':
      case '>': return " " + markup_.text(character) + " ";
      default: return markup_.text(character);
    }
  }

  std::string group() {
    std::string content = sequence();
    if (rest_.empty()) throw UnreadableRenaming{"a `{` is not closed"};
    rest_.remove_prefix(1);
    return content;
  }

  std::string argument(int number) const {
    if (number < 1 || static_cast<size_t>(number) > arguments_.size()) {
      throw UnreadableRenaming{"it asks for an argument that the production lacks"};
    }
    return arguments_[number - 1];
  }

  std::string command() {
    const auto is_letter = [](unsigned char character) { return std::isalpha(character); };
    const std::string_view name(rest_.begin(), std::find_if_not(rest_.begin(), rest_.end(), is_letter));
    if (name.empty()) return escaped_sign();
    rest_.remove_prefix(name.size());
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);

    if (const std::optional<Glyph> glyph = glyph_named(name)) {
      const std::string sign = markup_.text(glyph->character);
      return glyph->is_spaced ? " " + sign + " " : sign;
    }
    if (const std::optional<Element> look = look_of(name)) return markup_.make(*look, {operand()});
    if (name == "ensuremath" || name == "mathop" || name == "mathord") return operand();
    if (name == "mathrel" || name == "mathbin") return " " + operand() + " ";
    if (name == "quad" || name == "qquad") return " ";
    if (name == "left" || name == "right" || name == "big" || name == "Big") return "";
    if (name == "llbracket" || name == "rrbracket") return markup_.text(name[0] == 'l' ? "[[" : "]]");
    if (name != "frac") throw UnreadableRenaming{fmt::format("krun does not know the command \\{}", name)};
    const std::string above = operand();
    return markup_.make(Element::Rewrite, {above, operand()});
  }

  std::string escaped_sign() {
    if (rest_.empty()) throw UnreadableRenaming{"it ends in a backslash"};
    const std::string_view sign = take_character();
    if (sign == "!") return "";
    if (sign == "|") return markup_.text("∥");
    return sign.find_first_of(" ,;:\\") == 0 ? " " : markup_.text(sign);
  }

  std::string_view take_character() {
    const std::optional<kcore::Character> next = kcore::first_character(rest_);
    const std::string_view character = rest_.substr(0, next ? next->length : 1);
    rest_.remove_prefix(character.size());
    return character;
  }

  const Markup& markup_;
  std::string_view rest_;
  std::span<const std::string> arguments_;
  bool is_mixfix_ = false;
  int underscores_ = 0;
  unsigned nesting_ = 0;
};

}  // namespace

std::string apply_renaming(const Markup& markup, std::string_view renaming, std::span<const std::string> arguments) {
  return RenamingReader(markup, renaming, arguments).read();
}

}  // namespace krun
