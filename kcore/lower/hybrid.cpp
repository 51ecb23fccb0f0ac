#include "kcore/lower/hybrid.hpp"

#include <fmt/core.h>

#include "kcore/lower/faults.hpp"
#include "kcore/lower/strictness.hpp"

namespace kcore {
namespace {

CompletedRule hybrid_rule(Vocabulary& vocabulary, ProductionId id, SortId result) {
  const Production& production = vocabulary.definition().productions[id];
  const SymbolId predicate = vocabulary.predicate_of(result);
  const auto test = [&](Pattern term) {
    return Pattern::apply(predicate, SortId::Bool, patterns(std::move(term)), production.span);
  };
  const Symbol& symbol = vocabulary.signature()[production.symbol];
  Pattern term = Pattern::apply(production.symbol, symbol.sort, {}, production.span);
  for (const SortId sort : symbol.arguments) {
    term.children.push_back(Pattern::variable(fmt::format("K{}", term.children.size()), sort, production.span));
  }
  CompletedRule rule{.kind = CompletedRule::Kind::Function,
                     .origin = {.kind = Origin::Kind::Generated, .production = id, .span = production.span}};
  for (const StrictArgument& argument : strict_arguments(vocabulary.signature(), production)) {
    vocabulary.conjoin(rule.condition, test(term.children[argument.index]));
  }
  rule.body = rewrite(test(std::move(term)), truth(true));
  return rule;
}

std::vector<SortId> hybrid_sorts(const Signature& signature, const Attribute& hybrid) {
  std::vector<SortId> sorts;
  for (const std::string& name : split_attribute(hybrid.value, ',')) {
    const std::optional<SortId> sort = signature.find_sort(name);
    if (!sort)
      throw Error(MessageCode::Strictness, hybrid.span,
                  fmt::format("`hybrid` names the sort `{}`, which is not declared", name));
    sorts.push_back(*sort);
  }
  if (sorts.empty()) sorts.push_back(SortId::KResult);
  return sorts;
}

bool can_hold_result(const Signature& signature, SortId sort) {
  for (uint32_t i = 0; i < signature.sort_count(); ++i) {
    const auto lesser = static_cast<SortId>(i);
    if (signature.is_subsort(lesser, sort) && signature.is_subsort(lesser, SortId::KResult)) return true;
  }
  return false;
}

// Where a list of results overloads the strict list, its sort can decide, which is faster than rules.
bool adopt_lists_of_results(Signature& signature, SymbolId cons) {
  bool adopted = false;
  for (const SymbolId lesser : signature[cons].lesser_overloads) {
    if (signature.is_subsort(signature[lesser].arguments[0], SortId::KResult)) {
      adopted |= signature.add_subsort(signature[lesser].sort, SortId::KResult);
    }
  }
  return adopted;
}

std::vector<SortId> sorts_it_is_hybrid_in(Signature& signature, const Production& production) {
  if (const Attribute* hybrid = production.attributes.find("hybrid")) return hybrid_sorts(signature, *hybrid);
  const bool stranded_list = production.kind == Production::Kind::ListCons && !production.attributes.has("result") &&
                             strict_arguments(signature, production).size() == 2 &&
                             !can_hold_result(signature, production.sort);
  if (stranded_list && !adopt_lists_of_results(signature, production.symbol)) return {SortId::KResult};
  return {};
}

}  // namespace

void add_hybrid_rules(Vocabulary& vocabulary, std::vector<CompletedRule>& rules, Diagnostics& diagnostics) {
  for (const ProductionId id : vocabulary.definition().productions.ids()) {
    const Production& production = vocabulary.definition().productions[id];
    if (production.symbol == SymbolId::None || production.attributes.all.empty()) continue;
    collecting_faults(diagnostics, [&] {
      for (const SortId result : sorts_it_is_hybrid_in(vocabulary.signature(), production)) {
        rules.push_back(hybrid_rule(vocabulary, id, result));
        if (production.kind == Production::Kind::ListCons) {
          rules.push_back(hybrid_rule(vocabulary, production.list_partner, result));
        }
      }
    });
  }
}

}  // namespace kcore
