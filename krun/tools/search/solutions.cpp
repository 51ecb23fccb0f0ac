#include "krun/tools/search/solutions.hpp"

#include <fmt/core.h>

#include "kcore/lower/lower.hpp"
#include "krun/tools/expect/stream_shapes.hpp"
#include "krun/tools/search/connectives.hpp"

namespace krun {
namespace {

using kcore::Term;
using kparse::PrintStyle;
using Texts = std::vector<std::string>;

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

bool Solutions::add_branch(const Term& configuration, Answer answer, const Texts& conditions) {
  const bool is_plain_run = session_.options.search.mode == SearchOptions::Mode::None && !query_;
  Texts conjuncts = is_plain_run ? Texts{session_.language.printer.print(configuration, print_)}
                                 : conjuncts_of(answer, configuration);
  conjuncts.insert(conjuncts.end(), conditions.begin(), conditions.end());
  if (is_full() || !found_.try_emplace(std::move(conjuncts)).second) return false;
  if (query_) answers_.push_back(std::move(answer));
  return true;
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
  std::string name = print_.style == PrintStyle::Kast ? variable : variable + ":" + sort_name;
  if (print_.style == PrintStyle::Json) {
    name = fmt::format(R"({{"node":"KVariable","name":"{}","sort":{{"node":"KSort","name":"{}"{}}}}})", variable,
                       sort_name, print_.kast_version >= 4 ? R"(,"params":[])" : "");
  }
  return equality_text(print_.style, name, text);
}

std::string Solutions::text() const {
  Texts disjuncts;
  for (const auto& [conjuncts, heading] : found_)
    disjuncts.push_back(heading + conjunction_text(print_.style, conjuncts));
  return disjunction_text(print_, disjuncts);
}

}  // namespace krun
