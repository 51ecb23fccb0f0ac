#include "kparse/load/run_on.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <cctype>

#include "kparse/load/attributes.hpp"
#include "kparse/load/written.hpp"
#include "kparse/outer/advice.hpp"
#include "kparse/outer/rough_tokens.hpp"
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

kcore::Error error_with_fix(Span span, std::string message, kcore::Fix fix) {
  kcore::Diagnostic error(kcore::Severity::Error, kcore::MessageCode::OuterSyntax, span, std::move(message));
  return kcore::Error({error.guess(std::move(fix), kcore::Certainty::Certain)});
}

// What is left of `[name]:` at the start of a text, if it is anything like it.
Span label_at_start(Span text) {
  static const RE2 kLabel(R"((\[[\w .\[\]-]*\] *:|\[[\w.-]+\]|\[[\w .-]+:|[\w.-]+\] *:|[a-z][\w-]*:)\s)");
  re2::StringPiece rest(text.text().data(), text.text().size());
  re2::StringPiece label;
  return RE2::Consume(&rest, kLabel, &label) ? span_in(*text.file, {label.data(), label.size()}) : Span{};
}

Span after_label(Span text) {
  if (const Span label = label_at_start(text)) text.begin = label.end;
  return text;
}

Span without_attributes(Span text) {
  const size_t open = text.text().rfind(" [");
  if (open != std::string_view::npos && is_known_attribute(word_at(text, text.begin + open + 2).text(), Place::Rule))
    text.end = text.begin + open;
  return text;
}

std::optional<kcore::Error> malformed_label(const outer::Bubble& bubble, const std::function<bool(Span)>& is_rule) {
  const Span label = label_at_start(bubble.text);
  if (!label || !bubble.label.empty() || !is_rule(after_label(bubble.text))) return std::nullopt;
  std::string name;
  for (const Span word : words_of(label)) name += fmt::format("{}{}", name.empty() ? "" : "-", word.text());
  return error_with_fix(label, "a label is one word in square brackets, and then a colon, as in `[add]:`",
                        {label, name.empty() ? "" : "[" + name + "]:"});
}

std::optional<kcore::Error> production_without_keyword(const Loading& loading, Span text) {
  const std::vector<Span> tokens = outer::rough_tokens(text);
  const auto sign = std::ranges::find(tokens, "::=", &Span::text);
  if (sign == tokens.end() || sign - tokens.begin() < 2 || loading.is_terminal("::=")) return std::nullopt;
  const Span sort = sign[-1];
  if (outer::nearest_keyword(sign[-2].text()) == "syntax") return kcore::Error({outer::misspelt_keyword(sign[-2])});
  return error_with_fix(sort, "this looks like a production; is 'syntax' missing before it?",
                        {sort.at_begin(), "syntax "});
}

std::optional<kcore::Error> misplaced_attribute(const Loading& loading, Span text) {
  for (size_t at = text.text().find(" ["); at != std::string_view::npos; at = text.text().find(" [", at + 1)) {
    const Span word = word_at(text, text.begin + at + 2);
    const std::string name = lower_case(word.text());
    const bool is_sure = name == word.text() || name == "owise";  // `M [Result]` may be a lookup
    if (!is_sure || !is_known_attribute(name, Place::Rule) || loading.is_terminal(name)) continue;
    if (name != word.text())
      return error_with_fix(word, fmt::format("there is no attribute '{}'; did you mean '{}'?", word.text(), name),
                            {word, name});
    return kcore::Error(
        kcore::MessageCode::Attribute, word,
        "a rule's attributes come last, after any 'requires', in one pair of brackets with commas between them");
  }
  return std::nullopt;
}

}  // namespace

std::optional<kcore::Error> explain_run_on(const Loading& loading, const outer::Bubble& bubble,
                                           const std::function<bool(Span)>& is_rule) {
  const Span text = bubble.text;
  if (std::optional<kcore::Error> error = malformed_label(bubble, is_rule)) return error;
  if (std::optional<kcore::Error> error = production_without_keyword(loading, text)) return error;
  unsigned tried = 0;
  for (const uint32_t start : outdented_lines(bubble)) {
    const Span word = word_at(text, start);
    if (word.text().starts_with("import") && !loading.is_terminal(word.text())) {
      return kcore::Error(kcore::MessageCode::OuterSyntax, word,
                          "'imports' goes at the start of its module, before the rules");
    }
    const std::string keyword = outer::nearest_keyword(word.text());
    if (!keyword.empty() && keyword != "requires" && !loading.is_terminal(word.text())) {
      return kcore::Error({outer::misspelt_keyword(word)});
    }
    const Span first{text.file, text.begin, start};
    const Span second{text.file, start, text.end};
    const auto rewrites = [](Span part) { return part.text().find("=>") != std::string_view::npos; };
    if (++tried <= kMaxTriedLines && rewrites(first) && rewrites(second) && is_rule(after_label(second)) &&
        is_rule(without_attributes(first))) {
      return error_with_fix(word, "this looks like a new rule; is 'rule' missing before it?",
                            {word.at_begin(), "rule "});
    }
  }
  return misplaced_attribute(loading, text);
}

}  // namespace kparse::load
