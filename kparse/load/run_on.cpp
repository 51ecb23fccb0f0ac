#include "kparse/load/run_on.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "kparse/load/attributes.hpp"
#include "kparse/outer/advice.hpp"
#include "kparse/text/text.hpp"

namespace kparse::load {
namespace {

constexpr unsigned kMaxTriedLines = 4;

Span word_at(Span text, uint32_t offset) {
  Span word{text.file, offset, offset};
  while (word.end < text.end && std::isalnum(static_cast<unsigned char>(text.file->text()[word.end])) != 0) ++word.end;
  return word;
}

// Where the later lines begin that are indented no further than the sentence's keyword.
std::vector<uint32_t> outdented_lines(const outer::Bubble& bubble) {
  const std::string_view file = bubble.text.file->text();
  const size_t indent = bubble.span.position().column;
  std::vector<uint32_t> starts;
  for (size_t at = file.find('\n', bubble.text.begin); at < bubble.text.end; at = file.find('\n', at + 1)) {
    const size_t start = file.substr(0, at + 1 + indent).find_first_not_of(" \t", at + 1);
    if (start < bubble.text.end && file[start] != '\n' && file[start] != '/') starts.push_back(start);
  }
  return starts;
}

std::optional<kcore::Error> misplaced_attribute(const Loading& loading, Span text) {
  for (size_t at = text.text().find(" ["); at != std::string_view::npos; at = text.text().find(" [", at + 1)) {
    const Span word = word_at(text, text.begin + at + 2);
    const std::string name = lower_case(word.text());
    const bool is_sure = name == word.text() || name == "owise";  // `M [Result]` may be a lookup
    if (!is_sure || !is_known_attribute(name, Place::Rule) || loading.is_terminal(name)) continue;
    if (name != word.text())
      return kcore::Error(word, fmt::format("there is no attribute '{}'; did you mean '{}'?", word.text(), name));
    return kcore::Error(
        word, "a rule's attributes come last, after any 'requires', in one pair of brackets with commas between them");
  }
  return std::nullopt;
}

}  // namespace

std::optional<kcore::Error> explain_run_on(const Loading& loading, const outer::Bubble& bubble,
                                           const std::function<bool(Span)>& is_rule) {
  const Span text = bubble.text;
  unsigned tried = 0;
  for (const uint32_t start : outdented_lines(bubble)) {
    const Span word = word_at(text, start);
    if (word.text().starts_with("import") && !loading.is_terminal(word.text())) {
      return kcore::Error(word, "'imports' goes at the start of its module, before the rules");
    }
    const std::string keyword = outer::nearest_keyword(word.text());
    if (!keyword.empty() && keyword != "requires" && !loading.is_terminal(word.text())) {
      return kcore::Error(word, fmt::format("there is no keyword '{}'; did you mean '{}'?", word.text(), keyword));
    }
    const Span first{text.file, text.begin, start};
    const Span second{text.file, start, text.end};
    const auto rewrites = [](Span part) { return part.text().find("=>") != std::string_view::npos; };
    if (++tried <= kMaxTriedLines && rewrites(first) && rewrites(second) && is_rule(second)) {
      return kcore::Error(word, "this looks like a new rule; is 'rule' missing before it?");
    }
  }
  return misplaced_attribute(loading, text);
}

}  // namespace kparse::load
