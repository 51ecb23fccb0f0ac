#include "krun/tools/search/solutions.hpp"

#include <fmt/core.h>

#include "kcore/lower/lower.hpp"
#include "krun/tools/expect/stream_shapes.hpp"

namespace krun {
namespace {

using kcore::Term;
using kparse::PrintStyle;
using Texts = std::vector<std::string>;

std::string indented(std::string_view text) {
  std::string result = "  ";
  for (const char character : text) {
    result += character;
    if (character == '\n') result += "  ";
  }
  return result;
}

// The start of a connective's application, up to its arguments.
std::string opening(PrintStyle style, std::string_view connective, size_t arity) {
  if (style == PrintStyle::Kast) return fmt::format("{}(", connective);
  return fmt::format(R"({{"node":"KApply","label":{{"node":"KLabel","name":"{}","params":[]}},"arity":{},"args":[)",
                     connective, arity);
}

std::string_view closing(PrintStyle style) { return style == PrintStyle::Kast ? ")" : "]}"; }

bool is_prefix_form(PrintStyle style) { return style == PrintStyle::Kast || style == PrintStyle::Json; }

// `unit` is what no parts at all amount to.
std::string joined(PrintStyle style, std::string_view connective, std::string_view unit, const Texts& parts) {
  if (parts.size() == 1) return parts[0];
  if (parts.empty() && !is_prefix_form(style)) return std::string(unit);
  if (parts.empty()) return opening(style, unit, 0) + (style == PrintStyle::Kast ? ".KList)" : "]}");
  std::string text;
  for (const std::string& part : parts) {
    const bool is_last = &part == &parts.back();
    if (is_prefix_form(style)) {
      text += is_last ? part : opening(style, connective, 2) + part + ',';
      continue;
    }
    text += style == PrintStyle::Pretty ? indented(part) : part;
    if (is_last) break;
    text += fmt::format("{1}{0}{1}", connective, style == PrintStyle::Pretty || connective == "#Or" ? '\n' : ' ');
  }
  for (size_t i = 1; is_prefix_form(style) && i < parts.size(); ++i) text += closing(style);
  return text;
}

}  // namespace

Solutions::Solutions(Session& session) : session_(session), print_(session.language.print_options(session.options)) {
  print_.envelope = false;
  const std::optional<std::string>& pattern = session.options.search.pattern;
  if (!pattern) return;
  Language& language = session.language;
  pattern_text_ = kparse::make_source("--pattern", *pattern);
  query_ =
      kcore::lower_query(*language.definition, language.rules, language.parser.parse_pattern(whole(*pattern_text_)));
}

bool Solutions::add(const Term& configuration, const std::function<std::string()>& heading) {
  const size_t before = found_.size();
  for (Answer& answer : query_ ? answers_in(configuration) : std::vector<Answer>(1)) {
    if (is_full()) break;
    const auto [entry, is_new] = found_.try_emplace(conjuncts_of(answer, configuration));
    if (is_new && heading) entry->second = heading();
    if (is_new && query_) answers_.push_back(std::move(answer));
  }
  return found_.size() > before;
}

std::vector<Answer> Solutions::answers_in(const Term& configuration) {
  kcore::Machine& machine = session_.machine;
  std::vector<std::vector<Term>> matches = machine.match(*query_, configuration);
  if (matches.empty() && has_older_streams()) {
    for (const Term& older : with_older_streams(*session_.language.definition, configuration)) {
      if (matches.empty()) matches = machine.match(*query_, older);
    }
  }
  std::vector<Answer> all;
  for (const std::vector<Term>& values : matches) {
    std::map<std::string, Term> by_name;
    for (size_t i = 0; i < values.size(); ++i) by_name.emplace(query_->variables[i].name, values[i]);
    Answer& answer = all.emplace_back();
    for (const auto& [variable, value] : query_->answers) {
      const auto plain = value.is(kcore::PatternKind::Variable) ? by_name.find(value.name) : by_name.end();
      answer.emplace(variable.name, plain != by_name.end() ? plain->second : machine.evaluate(value, by_name));
    }
  }
  return all;
}

Texts Solutions::conjuncts_of(const Answer& answer, const Term& configuration) const {
  if (session_.options.search.no_pattern) return {session_.language.printer.print(configuration, print_)};
  if (!query_)
    return {equality("Result", session_.language.definition->signature.sort_of(configuration), configuration)};
  Texts conjuncts;
  for (const kcore::Query::Answer& wanted : query_->answers) {
    conjuncts.push_back(equality(wanted.variable.name, wanted.variable.sort, answer.at(wanted.variable.name)));
  }
  return conjuncts;
}

std::string Solutions::equality(const std::string& variable, kcore::SortId sort, const Term& value) const {
  kparse::PrintOptions options = print_;
  options.sort = sort;
  const std::string text = session_.language.printer.print(value, options);
  const std::string& sort_name = session_.language.definition->signature.name(sort);
  switch (print_.style) {
    case PrintStyle::Pretty: return fmt::format("{{\n  {}:{}\n#Equals\n{}\n}}", variable, sort_name, indented(text));
    case PrintStyle::Kast: return fmt::format("#Equals({},{})", variable, text);
    case PrintStyle::Json:
      return fmt::format(R"({}{{"node":"KVariable","name":"{}","sort":{{"node":"KSort","name":"{}"{}}}}},{}]}})",
                         opening(print_.style, "#Equals", 2), variable, sort_name,
                         print_.kast_version >= 4 ? R"(,"params":[])" : "", text);
    default: return fmt::format("{{ {}:{} #Equals {} }}", variable, sort_name, text);
  }
}

std::string Solutions::text() const {
  Texts disjuncts;
  for (const auto& [conjuncts, heading] : found_)
    disjuncts.push_back(heading + joined(print_.style, "#And", "#Top", conjuncts));
  const std::string formula = joined(print_.style, "#Or", "#Bottom", disjuncts);
  if (print_.style != PrintStyle::Json) return formula + '\n';
  return kparse::in_kast_envelope(formula, print_.kast_version) + '\n';
}

}  // namespace krun
