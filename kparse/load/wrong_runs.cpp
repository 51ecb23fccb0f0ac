// What K refuses, and would give wrong results here. Where a definition shows that it does no harm, it is a warning.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "kcore/lower/read_rule.hpp"
#include "kcore/model/pattern_tools.hpp"
#include "kcore/model/spelling.hpp"
#include "kcore/reference/overlap.hpp"
#include "kparse/load/steps.hpp"
#include "kparse/outer/rough_tokens.hpp"
#include "kparse/text/spelling.hpp"

namespace kparse::load {
namespace {

using kcore::MessageCode;
using kcore::Pattern;
using kcore::PatternKind;
using kcore::Production;
using kcore::ProductionItem;
using kcore::Rule;

kcore::Diagnostic& object(Loading& loading, bool does_harm, MessageCode code, Span span, std::string message) {
  return loading.diagnostics.emplace_back(does_harm ? kcore::Severity::Error : kcore::Severity::Warning, code, span,
                                          std::move(message));
}

template <class Predicate>
bool any_own_rule(const kcore::Definition& definition, Predicate holds) {
  return std::ranges::any_of(
      definition.rules, [&](const Rule& rule) { return !definition.modules[rule.module].in_prelude && holds(rule); });
}

// How much of the application's own text the production's terminals spell; 0 unless it has them all.
size_t spelt_length(const Pattern& application, const Production& production) {
  std::string written;
  for (const Span token : outer::rough_tokens(application.span)) {
    const auto holds_token = [&](const Pattern& child) { return child.span.contains(token); };
    if (std::ranges::none_of(application.children, holds_token)) written += token.text();
  }
  size_t length = 1;
  for (const ProductionItem& item : production.items) {
    if (item.kind != ProductionItem::Kind::Terminal) continue;
    if (written.find(item.text) == std::string::npos) return 0;
    length += item.text.size();
  }
  return length;
}

// Whether a rule that is written with one of the productions also matches what a rule with the other is for.
bool have_rival_rules(const kcore::Definition& definition, const Production& one, const Production& other) {
  std::vector<Pattern> of_one;
  std::vector<Pattern> of_other;
  for (const Rule& rule : definition.rules) {
    if (definition.modules[rule.module].in_prelude) continue;
    const Pattern matched = left_side(rule.body);
    for_each_node(matched, [&](const Pattern& node) {
      if (!node.is(PatternKind::Apply) || node.symbol != one.symbol) return;
      (spelt_length(node, one) > spelt_length(node, other) ? of_one : of_other).push_back(node);
    });
  }
  return std::ranges::any_of(of_one, [&](const Pattern& first) {
    return std::ranges::any_of(
        of_other, [&](const Pattern& second) { return kcore::may_overlap(definition.signature, first, second); });
  });
}

// Two spellings of one construct are harmless. Two constructs, each with its rules, would be taken for each other.
void check_shared_symbol(Loading& loading, ProductionId id, ProductionId first) {
  const kcore::Definition& definition = loading.definition;
  const Production& production = definition.productions[id];
  const Production& earlier = definition.productions[first];
  if (kcore::are_spelled_alike(definition, id, definition, first)) return;
  const bool are_merged = production.symbol == earlier.symbol;
  // Before symbol(...) had its argument, K let productions share a label on purpose.
  if (loading.dialect().name != "k7" && production.attributes.value("symbol").empty()) return;
  const bool does_harm = are_merged && have_rival_rules(definition, production, earlier);
  const char* outcome = does_harm    ? "so the rules of each would apply to both; give each a symbol of its own"
                        : are_merged ? "which K refuses; krun takes them as two ways to write one construct"
                                     : "which K refuses";
  object(
      loading, does_harm, MessageCode::SharedSymbol, production.span,
      fmt::format("two productions have the symbol `{}`, {}", definition.signature[production.symbol].label, outcome))
      .note(earlier.span, "the other one is here");
}

// Whether a term of this sort is a token, or can hold one that is no literal.
bool may_hold_variable(const kcore::Signature& signature, SortId sort) {
  std::vector<SortId> reached{sort};
  for (size_t next = 0; next < reached.size(); ++next) {
    for (const kcore::Symbol& symbol : signature.symbols()) {
      if (symbol.sort == SortId::None || !signature.is_subsort(symbol.sort, reached[next]) ||
          kcore::is_built_in(symbol.sort))
        continue;
      if (symbol.kind == kcore::SymbolKind::Token) return true;
      if (symbol.kind != kcore::SymbolKind::Constructor) continue;
      std::ranges::copy_if(symbol.arguments, std::back_inserter(reached),
                           [&](SortId argument) { return std::ranges::count(reached, argument) == 0; });
    }
  }
  return false;
}

void check_binder(Loading& loading, const Production& production) {
  const kcore::Attribute* binder = production.attributes.find("binder");
  if (binder == nullptr || !binder->value.empty()) return;
  const kcore::Signature& signature = loading.definition.signature;
  const std::vector<SortId>& arguments = signature[production.symbol].arguments;
  const bool binds_nothing = arguments.empty() || !may_hold_variable(signature, arguments[0]);
  if (!binds_nothing && arguments.size() > 1) return;
  const bool substitutes = any_own_rule(loading.definition, [&](const Rule& rule) {
    bool found = false;
    for_each_node(rule.body,
                  [&](const Pattern& node) { found |= hook_of(signature, node).starts_with("SUBSTITUTION."); });
    return found;
  });
  object(loading, binds_nothing && substitutes && arguments.size() > 1, MessageCode::Binder, binder->span,
         arguments.size() < 2
             ? "a [binder] needs two arguments: the variable, and last the term in which it is bound"
             : fmt::format(
                   "a [binder] binds its first argument, but that is {} here, and no variable; put the variable first",
                   with_article(signature.name(arguments[0]))));
}

void check_sort_of_anywhere_rule(Loading& loading, const Rule& rule) {
  if (!rule.attributes.has("anywhere") || !rule.body.is(PatternKind::Rewrite)) return;
  const kcore::Signature& signature = loading.definition.signature;
  const Pattern& left = rule.body.children[0];
  const Pattern& right = rule.body.children[1];
  const bool has_fixed_sort =
      right.is(PatternKind::Literal) ||
      (right.is(PatternKind::Apply) && signature[right.symbol].kind == kcore::SymbolKind::Constructor &&
       signature[right.symbol].lesser_overloads.empty());
  if (!left.is(PatternKind::Apply) || !has_fixed_sort || signature.is_subsort(right.sort, left.sort)) return;
  const auto takes_only_left = [&](SortId place) {
    return signature.is_subsort(left.sort, place) && !signature.is_subsort(right.sort, place);
  };
  // A sort above both shows that the author has made room for the new term.
  const bool does_harm =
      !signature.is_subsort(left.sort, right.sort) &&
      std::ranges::any_of(signature.symbols(), [&](const kcore::Symbol& symbol) {
        return symbol.production != ProductionId::None && std::ranges::any_of(symbol.arguments, takes_only_left);
      });
  object(loading, does_harm, MessageCode::WrongSort, right.span,
         fmt::format("an [anywhere] rule must keep the sort, or it puts {} where only {} may stand",
                     with_article(signature.name(right.sort)), with_article(signature.name(left.sort))))
      .label(left.span, "this is " + with_article(signature.name(left.sort)));
}

}  // namespace

void refuse_what_would_run_wrongly(Loading& loading) {
  const kcore::Definition& definition = loading.definition;
  std::map<std::string_view, ProductionId> by_label;
  for (const ProductionId id : definition.productions.ids()) {
    const Production& production = definition.productions[id];
    if (production.symbol == SymbolId::None || production.kind == Production::Kind::Token ||
        production.module == ModuleId::None)
      continue;
    if (definition.modules[production.module].in_prelude || !loading.reaches(definition.main_module, production.module))
      continue;
    check_binder(loading, production);
    if (loading.dialect().labels_by_shape) continue;
    const auto [first, is_new] = by_label.emplace(definition.signature[production.symbol].label, id);
    if (!is_new) check_shared_symbol(loading, id, first->second);
  }
  if (loading.dialect().loose_sorts) return;
  for (const Rule& rule : definition.rules) {
    if (!definition.modules[rule.module].in_prelude) check_sort_of_anywhere_rule(loading, rule);
  }
}

}  // namespace kparse::load
