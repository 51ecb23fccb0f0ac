#include "kparse/print/printer.hpp"

#include <fmt/core.h>

#include "kcore/builtins/binders.hpp"
#include "kcore/lower/aliases.hpp"
#include "kcore/term/utf8.hpp"
#include "kparse/print/kast_writer.hpp"
#include "kparse/print/text_writer.hpp"

namespace kparse {

using namespace kcore;

namespace {

// Ends at a word if one is near, and never inside a character.
std::string cut(std::string text, size_t width) {
  constexpr size_t kLongestWord = 20;
  size_t end = text.rfind(' ', width);
  if (end == std::string::npos || end + kLongestWord < width) end = width;
  end = start_of_character(text, end);
  text.resize(end);
  return text.ends_with("...") ? text : text + " ...";
}

std::string write_pattern(Phraser& phraser, const Pattern& pattern, const PatternOptions& options) {
  return write_text(phraser, {.pattern = &pattern}, {.spacing = Spacing::Tight, .multiline = options.multiline});
}

std::string keyword_of(const Rule& rule) {
  if (rule.kind == Rule::Kind::Rule) return "rule";
  return rule.kind == Rule::Kind::Context ? "context" : "context alias";
}

std::string indented(std::string_view text, size_t columns) {
  std::string result;
  for (const char character : text) result.append(1, character).append(character == '\n' ? columns : 0, ' ');
  return result;
}

}  // namespace

std::string in_kast_envelope(std::string_view json, int version) {
  return fmt::format(R"({{"format":"KAST","version":{},"term":{}}})", version, json);
}

Printer::Printer(const Definition& definition, const RuleSet* rules)
    : notation_(std::make_shared<Notation>(definition, rules)) {}

std::string Printer::print(const Term& term, const PrintOptions& options) const {
  Phraser phraser(*notation_, options);
  const bool is_as_k = options.style != PrintStyle::Line && options.style != PrintStyle::Program;
  const bool is_abstract = options.style == PrintStyle::Kast || options.style == PrintStyle::Json;
  const RuleSet* rules = notation_->rules();
  const Term folded = rules && !is_abstract ? fold_aliases(notation_->definition().signature, *rules, term) : term;
  const Subject subject{
      .term = is_as_k ? Binders(notation_->definition()).rename_apart(folded, options.max_length) : folded,
      .is_computation = options.sort == SortId::K};
  if (options.style == PrintStyle::Kast) return write_kast(phraser, subject, options.max_length);
  if (options.style == PrintStyle::Json) {
    const std::string json = write_kast_json(phraser, subject, options.kast_version, options.max_length);
    return options.envelope ? in_kast_envelope(json, options.kast_version) : json;
  }
  TextOptions text{.own_brackets_only = options.style == PrintStyle::Program,
                   .color = options.color,
                   .max_length = options.max_length};
  if (options.style == PrintStyle::Pretty) {
    text.spacing = Spacing::Formatted;
    text.brackets = Brackets::AsK;
    text.multiline = true;
  }
  return write_text(phraser, subject, text);
}

std::string Printer::brief(const Term& term, size_t width) const {
  Phraser phraser(*notation_, {.style = PrintStyle::Line});
  std::string text;
  for (const size_t depth : {width, size_t{8}, size_t{5}, size_t{4}, size_t{3}, size_t{2}}) {
    text = write_text(phraser, {.term = term}, {.spacing = Spacing::Tight, .max_depth = depth, .max_length = width});
    if (text.size() <= width) return text;
  }
  return cut(std::move(text), width);
}

std::string Printer::print(const Pattern& pattern, const PatternOptions& options) const {
  Phraser phraser(*notation_, {.style = PrintStyle::Line}, options.sorts);
  return write_pattern(phraser, pattern, options);
}

std::string Printer::print(const Rule& rule, const PatternOptions& options) const {
  Phraser phraser(*notation_, {.style = PrintStyle::Line}, options.sorts);
  std::string text = keyword_of(rule) + " ";
  text += indented(write_pattern(phraser, rule.body, options), text.size());
  if (rule.condition) {
    text += options.multiline ? "\n  requires " : " requires ";
    text += write_pattern(phraser, *rule.condition, options);
  }
  return text;
}

}  // namespace kparse
