#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/load/attributes.hpp"
#include "kparse/load/run_on.hpp"
#include "kparse/load/steps.hpp"

namespace kparse::load {
namespace {

using kcore::Rule;
using outer::Bubble;
using Reason = kcore::UnreadRule::Reason;

constexpr size_t kMaxFaultyRules = 100;

// K's back ends leave these out too.
bool is_left_out(const Bubble& bubble, bool is_for_proofs) {
  const kcore::Attributes& attributes = bubble.attributes;
  if (attributes.has("kast") || attributes.has("non-executable")) return true;
  return (attributes.has("simplification") || attributes.has("symbolic")) && !is_for_proofs;
}

Rule::Kind kind_of(const Bubble& bubble) {
  switch (bubble.kind) {
    case Bubble::Kind::Context: return Rule::Kind::Context;
    case Bubble::Kind::ContextAlias: return Rule::Kind::ContextAlias;
    case Bubble::Kind::Claim: return Rule::Kind::Claim;
    default: return Rule::Kind::Rule;
  }
}

// The ways to read a sentence, likeliest first. Final brackets may be its attributes or, as in `M[key]`, its own end.
std::vector<Rule> readings_of(const Loading& loading, ModuleId module, const Bubble& bubble) {
  Rule rule{.kind = kind_of(bubble), .label = bubble.label, .text = bubble.text, .module = module, .span = bubble.span};
  std::vector<Rule> readings{rule};
  readings[0].attributes = bubble.attributes;
  if (!bubble.attributes.all.empty() && loading.is_terminal(bubble.attributes.all[0].name)) {
    const bool touches_body = bubble.text.file->text()[bubble.text.end] == '[';
    const bool is_unknown =
        !loading.dialect().free_tags && !is_known_attribute(bubble.attributes.all[0].name, Place::Rule);
    rule.text = bubble.whole_text;
    readings.insert(touches_body || is_unknown ? readings.begin() : readings.end(), std::move(rule));
  }
  // In 2016 the rules of a syntax module could use every builtin.
  if (loading.dialect().implicit_builtins && module != loading.definition.main_module) {
    readings.push_back(readings[0]);
    readings.back().module = loading.definition.main_module;
  }
  return readings;
}

// A `$Word` that no configuration has is a constant, which fits any sort and matches itself.
void make_dollar_words_constants(kcore::Definition& definition, Rule& rule) {
  if (rule.text.text().find('$') == std::string_view::npos) return;
  const auto make_constant = [&](kcore::Pattern& word) {
    const auto has_word = [&](const kcore::CellDeclaration& cell) {
      return cell.initial && kcore::occurrences(*cell.initial, word.name) > 0;
    };
    if (!word.name.starts_with('$') || kcore::is_built_in(word.sort)) return;
    if (std::ranges::any_of(definition.configuration.cells, has_word)) return;
    const SortId sort = definition.signature.declare_sort("KConfigVar");
    word = kcore::Pattern::literal(kcore::Term::token(definition.signature.token_symbol(sort), word.name), sort,
                                   word.span);
  };
  kcore::for_each_variable(rule.body, make_constant);
  if (rule.condition) kcore::for_each_variable(*rule.condition, make_constant);
}

// False if it has an error of its own.
bool add_rule(Loading& loading, InnerParser& parser, ModuleId module, const Bubble& bubble) {
  std::optional<kcore::Error> first_fault;
  const bool is_doubtful = !loading.grammar_is_sound || loading.uses_broken_syntax(bubble.text);
  for (Rule& rule : readings_of(loading, module, bubble)) {
    try {
      if (!is_doubtful) parser.parse_rule(rule);
      if (is_doubtful && !parser.try_rule(rule)) continue;
    } catch (const kcore::Error& fault) {
      if (!first_fault) first_fault = fault;
      continue;
    }
    check_attributes(loading, *loading.written[module], rule.attributes, Place::Rule);
    if (rule.label.empty()) rule.label = rule.attributes.value("label");
    rule.module = module;
    make_dollar_words_constants(loading.definition, rule);
    if (rule.kind == Rule::Kind::Claim || rule.attributes.has("simplification")) {
      loading.definition.proof_rules.push_back(std::move(rule));
    } else {
      loading.definition.rules.add(std::move(rule));
    }
    return true;
  }
  const auto is_rule = [&](Span text) {
    Rule part{.text = text, .module = module, .span = text};
    return parser.try_rule(part);
  };
  if (first_fault) loading.keep(explain_run_on(loading, bubble, is_rule).value_or(*first_fault));
  loading.definition.unread_rules.push_back(
      {readings_of(loading, module, bubble)[0], is_doubtful ? Reason::Doubtful : Reason::Faulty});
  return is_doubtful;
}

bool still_fails(const Loading& loading, InnerParser& parser, Span sentence) {
  for (ModuleId id : loading.written.ids()) {
    const std::vector<Bubble>& bubbles = loading.written[id]->bubbles;
    const auto bubble = std::ranges::find(bubbles, sentence, &Bubble::span);
    if (bubble == bubbles.end()) continue;
    std::vector<Rule> readings = readings_of(loading, id, *bubble);
    return std::ranges::none_of(readings, [&](Rule& rule) { return parser.try_rule(rule); });
  }
  return false;
}

}  // namespace

void add_rules(Loading& loading, InnerParser& parser) {
  if (loading.rule_that_failed && still_fails(loading, parser, loading.rule_that_failed))
    throw kcore::Error(loading.rule_that_failed, "no dialect reads this rule");
  std::vector<Span> claims;
  size_t faulty = 0;
  for (ModuleId id : loading.written.ids()) {
    const outer::ModuleSyntax& module = *loading.written[id];
    if (!loading.reaches(loading.definition.main_module, id)) continue;
    for (const Bubble& bubble : module.bubbles) {
      if (bubble.kind == Bubble::Kind::Configuration) continue;
      if (bubble.kind == Bubble::Kind::Claim && !loading.is_for_proofs) {
        claims.push_back(bubble.span);
      } else if (!is_left_out(bubble, loading.is_for_proofs)) {
        if (!add_rule(loading, parser, id, bubble) && ++faulty == kMaxFaultyRules) return;
      } else if (!module.in_prelude) {
        loading.definition.unread_rules.push_back({readings_of(loading, id, bubble)[0], Reason::ForProofs});
      }
    }
  }
  if (claims.empty()) return;
  const std::string others = claims.size() == 1 ? "is" : fmt::format("and {} more are", claims.size() - 1);
  loading.diagnostics.emplace_back(kcore::Severity::Note, claims[0],
                                   fmt::format("this claim {} skipped in a run; kprove proves claims", others));
}

}  // namespace kparse::load
