#include "kcore/lower/passes.hpp"

#include "kcore/lower/built_in_sorts.hpp"
#include "kcore/lower/cell_groups.hpp"
#include "kcore/lower/collections.hpp"
#include "kcore/lower/dots.hpp"
#include "kcore/lower/faults.hpp"
#include "kcore/lower/labels.hpp"
#include "kcore/lower/lambdas.hpp"
#include "kcore/lower/parent_cells.hpp"
#include "kcore/lower/read_rule.hpp"
#include "kcore/lower/scopes.hpp"
#include "kcore/lower/slots.hpp"
#include "kcore/lower/stray_cells.hpp"

namespace kcore {
namespace {

void remove_shorthands(const Vocabulary& vocabulary, CompletedRule& rule) {
  rule.for_each_part([&](Pattern& part, Side side) {
    if (vocabulary.dialect().old_notation) drop_matched_checks(part, side);
    turn_lambdas_into_lets(part, rule.namer);
    name_last_cells(part);
  });
  resolve_bare_dots(vocabulary, rule);
}

Macros macros_of(const Vocabulary& vocabulary) {
  Diagnostics reported_before;
  return {vocabulary, read_rules(vocabulary, reported_before)};
}

}  // namespace

std::vector<CompletedRule> read_rules(const Vocabulary& vocabulary, Diagnostics& diagnostics) {
  std::vector<CompletedRule> rules;
  rules.reserve(vocabulary.definition().rules.size());
  for (const RuleId id : vocabulary.definition().rules.ids()) {
    const Attributes& attributes = vocabulary.definition().rules[id].attributes;
    // Those are lemmas for a prover, and say nothing new about concrete terms.
    if (attributes.has("simplification") || attributes.has("non-executable")) continue;
    collecting_faults(diagnostics, [&] {
      CompletedRule rule = read_rule(vocabulary, id);
      if (const Attribute* anywhere = attributes.find("anywhere");
          anywhere != nullptr && rule.kind == CompletedRule::Kind::Rewrite) {
        diagnostics.emplace_back(Severity::Warning, anywhere->span,
                                 "a rule about `~>` or cells applies only at the top of <k>, even with [anywhere]");
      }
      drop_stray_cells(vocabulary, rule.body, diagnostics);
      remove_shorthands(vocabulary, rule);
      rules.push_back(std::move(rule));
    });
  }
  return rules;
}

void complete_cells(const Vocabulary& vocabulary, CompletedRule& rule) {
  if (rule.kind == CompletedRule::Kind::Rewrite) put_in_top_cell(vocabulary, rule.body);
  if (rule.reads) put_in_top_cell(vocabulary, *rule.reads);
  rule.for_each_part([&](Pattern& part, Side) { add_parent_cells(vocabulary, part); });
}

void LastPasses::note_rule_of(SymbolId function) {
  if (functions_with_rules.insert(function).second) predicates.note_rule_of(function);
}

void LastPasses::simplify_forms(PlainRule& rule) const {
  resolve_unknown_labels(vocabulary, rule);
  rule.for_each_part([&](Pattern& part, Side) { predicates.inline_calls(part); });
  flatten_collections(vocabulary, rule);
  rule.for_each_built([&](Pattern& part) { check_parametric_results(vocabulary.definition(), part); });
}

void LastPasses::run(PlainRule& rule, bool parameters) const {
  simplify_forms(rule);
  resolve_scopes(vocabulary, {rules.fresh_generators, parameters}, rule);
}

void LastPasses::finish(PlainRule& rule) const {
  run(rule);
  forget_what_is_unused(vocabulary, rules.layout, rule);
}

Rewrite LastPasses::rewrite_of(CompletedRule rule) const {
  Rewrite rewrite = spread_over_slots(vocabulary, rules.layout, std::move(rule.body), rule.namer);
  PlainRule plain{.slots = std::move(rewrite.slots), .condition = std::move(rule.condition), .namer = rule.namer};
  finish(plain);
  rewrite.slots = std::move(plain.slots);
  rewrite.condition = std::move(plain.condition);
  rewrite.priority = rule.priority;
  rewrite.origin = std::move(rule.origin);
  return rewrite;
}

LaterLowering::LaterLowering(Vocabulary& vocabulary, const RuleSet& rules)
    : last(vocabulary, rules), macros_(macros_of(vocabulary)) {
  for (const Equation& equation : rules.equations) last.note_rule_of(equation.symbol);
}

void LaterLowering::complete(CompletedRule& rule) const {
  remove_shorthands(last.vocabulary, rule);
  rule.for_each_part([&](Pattern& part, Side side) { macros_.expand(part, side, rule.namer); });
  complete_cells(last.vocabulary, rule);
}

}  // namespace kcore
