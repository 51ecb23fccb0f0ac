// The causes that have to do with strictness and results.
#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "krun/tools/explain/causes.hpp"

namespace krun {
namespace {

using kcore::Pattern;
using kcore::PatternKind;
using kcore::Production;
using kcore::SlotId;
using kcore::SortId;
using kcore::Span;
using kcore::Term;
using Note = Causes::Note;

// "strict(1, 3)"
std::string strict_attribute(const std::vector<size_t>& arguments, size_t arity, const Production& production) {
  std::string text = production.attributes.has("seqstrict") ? "seqstrict" : "strict";
  if (arguments.size() == arity) return text;
  for (const size_t index : arguments) text += fmt::format("{}{}", index == arguments[0] ? "(" : ", ", index + 1);
  return text + ")";
}

std::string hole_name(const Pattern& context) {
  const size_t index = hole_argument(context);
  return index < context.children.size() ? fmt::format("argument {}", index + 1) : "the HOLE";
}

}  // namespace

bool Causes::lacks_only_result_sort(const Term& term) const {
  if (machine_.is_result(term)) return false;
  if (is_literal(term)) return !facts_.has_rule(term) || facts_.sort_expected_as_value(term) != SortId::None;
  const Production* production = facts_.production_of(term.symbol());
  const bool is_list = production != nullptr && production->kind == Production::Kind::ListCons;
  if (facts_.has_rule(term) || (facts_.has_heating(term) && !is_list)) return false;
  return facts_.sort_expected_as_value(term) != SortId::None;
}

Note Causes::not_a_result(const Term& term) const {
  const SortId own = signature_.sort_of(term);
  const SortId expected = facts_.sort_expected_as_value(term);
  const SortId sort = expected == SortId::None ? own : expected;
  const std::vector<SortId> results = facts_.result_sorts();
  // Rules that ask for a `V:Val` need the term in that sort, not just in KResult.
  const bool has_sort_of_values = results.size() == 1 && results[0] >= SortId::FirstDeclared;
  const std::string home = has_sort_of_values && sort == own ? signature_.name(results[0]) : "KResult";
  const bool holds_expressions = term.is_application() || (!is_literal(term) && !term.is_token());
  const auto has_rules = [&](const auto& freezer) { return signature_.is_subsort(freezer.second.context.sort, sort); };
  const Production* production = facts_.production_of(term.symbol());
  if (holds_expressions && production != nullptr && production->list_partner == kcore::ProductionId::None &&
      std::any_of(rules_.freezers.begin(), rules_.freezers.end(), has_rules)) {
    return cause(production->span, "{} is used as a value, but it is {} and no KResult; declare it in the sort {}",
                 say_.construct(term.symbol()), say_.a_sort(own), home);
  }
  return cause(declaration_of_results(own), "{} looks like a value, but {} is not a KResult; add `syntax {} ::= {}`",
               say_.term(term), signature_.name(sort), home, signature_.name(sort));
}

Note Causes::of_result(const StuckTerm& stuck) const {
  const auto freezer = stuck.next ? rules_.freezers.find(stuck.next.symbol()) : rules_.freezers.end();
  if (freezer == rules_.freezers.end()) {
    if (!stuck.near.empty() || !stuck.next) return of_call(stuck);
    if (!facts_.is_matched_by_rules(stuck.next.symbol()) && facts_.is_built_by_rules(stuck.next.symbol())) {
      return cause(declaration(stuck.next.symbol()), "no rule matches {}, which waits for the result above it",
                   say_.construct(stuck.next.symbol()));
    }
    const kcore::Origin* maker = stuck.provenance.maker;
    if (maker == nullptr)
      return cause({}, "no rule uses or discards the result {}, so what follows never runs", say_.term(stuck.top));
    return cause(maker->span,
                 "{} leaves the result {} in <k>, and no rule uses or discards it; a statement should rewrite to .K",
                 rule_name(*maker), say_.term(stuck.top));
  }
  const Pattern& context = freezer->second.context;
  SortId hole = SortId::K;
  kcore::for_each_variable(context, [&](const Pattern& variable) {
    if (variable.name == "HOLE") hole = variable.sort;
  });
  if (signature_.has_sort(stuck.top, hole) || !context.is(PatternKind::Apply)) return {};
  const std::string problem =
      fmt::format("{} of {} has the sort {}, so the result {}, cannot go back into it", hole_name(context),
                  say_.construct(context.symbol), signature_.name(hole), say_.term_with_sort(stuck.top));
  if (signature_.find_token_symbol(hole) && !facts_.can_hold_result(hole)) {
    return cause(declaration(context.symbol), "{}; {}", problem, without_strictness(context));
  }
  return cause(declaration(context.symbol), "{}; if the program is right, add `syntax {} ::= {}`", problem,
               signature_.name(hole), signature_.name(signature_.sort_of(stuck.top)));
}

Note Causes::of_empty_hole(const Term& frozen) const {
  const Pattern& context = rules_.freezers.at(frozen.symbol()).context;
  if (!context.is(PatternKind::Apply)) return {};
  return cause(declaration(context.symbol), "{} of {} was evaluated, but ended as .K and left no result; {}",
               hole_name(context), say_.construct(context.symbol), without_strictness(context));
}

Note Causes::unevaluated_argument(const Miss& miss) const {
  const Site& site = miss.site;
  const bool is_on_top = site.slot == SlotId::None || (site.slot == rules_.layout.k && site.item == 0);
  if (!miss.is_mismatch() || !is_on_top || !site.parent) return {};
  const Production* production = facts_.production_of(site.parent.symbol());
  if (production == nullptr || is_literal(miss.term) || !(facts_.has_rule(miss.term) || facts_.has_heating(miss.term)))
    return {};
  if (!facts_.wants_value(*miss.pattern)) return {};

  std::vector<size_t> strict = facts_.evaluated_arguments(site.parent.symbol());
  const bool is_strict = std::binary_search(strict.begin(), strict.end(), site.argument);
  if (machine_.is_result(miss.term)) {
    if (!is_strict || !signature_.has_sort(miss.term, SortId::KResult)) return {};
    if (miss.term.is_application() && !facts_.has_heating(miss.term)) return {};
    return cause(declaration_of_results(signature_.sort_of(miss.term)),
                 "{} is never evaluated, because {} counts as a KResult; only values should", say_.term(miss.term),
                 say_.a_sort(signature_.sort_of(miss.term)));
  }
  const std::string problem = fmt::format("nothing evaluates {}, argument {} of {}", say_.term(miss.term),
                                          site.argument + 1, say_.construct(site.parent.symbol()));
  if (site.depth > 1)
    return cause(production->span, "{}; `strict` reaches only the term at the top, so add a `context`", problem);
  if (is_strict) return {};
  const bool had_any = !strict.empty();
  for (size_t index = 0; index < site.parent.arguments().size(); ++index) {
    if (index == site.argument || facts_.always_wants_value(site.parent.symbol(), index)) strict.push_back(index);
  }
  std::sort(strict.begin(), strict.end());
  strict.erase(std::unique(strict.begin(), strict.end()), strict.end());
  return cause(production->span, "{}, as it is not strict; {} `{}`", problem, had_any ? "write" : "add the attribute",
               strict_attribute(strict, site.parent.arguments().size(), *production));
}

// "to leave it unevaluated, write `strict(2)`"
std::string Causes::without_strictness(const Pattern& context) const {
  const Production* production = facts_.production_of(context.symbol);
  std::vector<size_t> others = facts_.evaluated_arguments(context.symbol);
  std::erase(others, hole_argument(context));
  const bool is_strict =
      production != nullptr && (production->attributes.has("strict") || production->attributes.has("seqstrict"));
  if (!is_strict) return "to leave it unevaluated, drop its `context`";
  // Those that no rule wants as values are the same mistake.
  std::erase_if(others, [&](size_t index) { return !facts_.always_wants_value(context.symbol, index); });
  if (others.empty()) return "to leave it unevaluated, drop `strict`";
  return fmt::format("to leave it unevaluated, write `{}`",
                     strict_attribute(others, context.children.size(), *production));
}

Span Causes::declaration_of_results(SortId sort) const {
  Span first;
  for (const Production& production : definition_.productions) {
    if (production.sort != SortId::KResult || definition_.modules[production.module].in_prelude) continue;
    if (production.kind == Production::Kind::Subsort && signature_.is_subsort(sort, production.items[0].sort))
      return production.span;
    if (!first) first = production.span;
  }
  return first;
}

}  // namespace krun
