#include "krun/tools/debug/breakpoint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "kcore/term/transform.hpp"
#include "kparse/text/spelling.hpp"
#include "krun/session/rule_facts.hpp"
#include "krun/tools/trace/step_text.hpp"

namespace krun {
namespace {

using kcore::Error;
using kcore::Origin;

struct Place {
  std::string file;  // may be empty
  std::optional<uint64_t> line;
};

Place read_place(const std::string& text) {
  const size_t colon = text.rfind(':');
  if (colon == std::string::npos) return {"", as_number(text)};
  return {text.substr(0, colon), as_number(text.substr(colon + 1))};
}

bool is_named(const kcore::SourceFile& file, const std::string& name) {
  return file.path() == name || file.path().ends_with("/" + name);
}

bool is_at(const Origin& rule, const Place& place, const kcore::SourceFile* main_file) {
  const kcore::Span span = rule.span;
  if (!span || (place.file.empty() ? span.file != main_file : !is_named(*span.file, place.file))) return false;
  return span.position().line <= place.line && place.line <= span.file->position(span.end).line;
}

// Whether the label is `name`, with or without a module's name before either.
bool has_label(const Origin& rule, const std::string& name) {
  if (rule.kind != Origin::Kind::Written || rule.label.empty()) return false;
  return rule.label == name || rule.label.ends_with("." + name) || name.ends_with("." + rule.label);
}

// The first line from this one on where a term of the program begins; 0 if there is none.
uint32_t line_with_term(const Program& program, uint64_t line) {
  uint32_t best = 0;
  const auto consider = [&](kcore::Span span) {
    const uint32_t here = span.position().line;
    if (here >= line && (best == 0 || here < best)) best = here;
  };
  kcore::for_each_subterm(program.variables.at("$PGM"), [&](const kcore::Term& term) {
    consider(program.spans.of(term));
    for (size_t index = 0; index < term.arguments().size(); ++index) {
      if (!is_literal(term[index])) consider(program.spans.of_argument(term, index));
    }
    return true;
  });
  return best;
}

bool lies_in(kcore::Span inner, kcore::Span outer) {
  return outer && outer.begin <= inner.begin && inner.end <= outer.end;
}

}  // namespace

std::optional<uint64_t> as_number(std::string_view text) {
  uint64_t number = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
  return fault == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

std::vector<const Origin*> rules_named(const Language& language, const std::string& name) {
  const Place place = read_place(name);
  const std::string label = name.starts_with('[') && name.ends_with(']') ? name.substr(1, name.size() - 2) : name;
  const kcore::SourceFile* main_file = language.definition->modules[language.definition->main_module].span.file;
  const auto is_meant = [&](const Origin& rule) {
    return place.line ? is_at(rule, place, main_file) : has_label(rule, label);
  };

  std::vector<const Origin*> rules;
  std::vector<std::string> labels;
  for (const kcore::Rewrite& rewrite : language.rules.rewrites) {
    if (is_meant(rewrite.origin)) rules.push_back(&rewrite.origin);
    if (rewrite.origin.kind == Origin::Kind::Written) labels.push_back(rewrite.origin.label);
  }
  if (!rules.empty()) return rules;
  for (const kcore::Equation& equation : language.rules.equations) {
    if (is_meant(equation.origin))
      throw Error(equation.origin.span, "this rule is applied inside steps, and is never a step of its own");
  }
  if (place.line)
    throw Error(
        {}, fmt::format("there is no rule at {}:{}", place.file.empty() ? main_file->path() : place.file, *place.line));
  throw Error({}, fmt::format("no rule has the label [{}]{}", label, kparse::did_you_mean(label, labels)));
}

Breakpoint::Breakpoint(const Session& session, const std::string& text) {
  const Place place = read_place(text);
  const Source& program = session.program.source;
  if (!place.line || !program || !(place.file.empty() || is_named(*program, place.file))) {
    rules = rules_named(session.language, text);
    description = "rule " + rule_title(*rules[0]);
    return;
  }
  line = line_with_term(session.program, *place.line);
  if (line == 0)
    throw Error({}, fmt::format("{} has nothing to run at or after line {}", program->path(), *place.line));
  description = fmt::format("{}:{}", program->path(), line);
}

bool Breakpoint::is_hit(const Moment& before, const Moment& after) const {
  if (line == 0) return std::find(rules.begin(), rules.end(), after.rule) != rules.end();
  if (!after.enters_term || after.place.position().line != line) return false;
  // Going on with another part of the same line is no new visit, but coming round a loop is.
  const bool was_on_line = before.place.position().line == line;
  return !was_on_line || !(lies_in(after.place, before.place) || after.place.begin > before.place.begin);
}

}  // namespace krun
