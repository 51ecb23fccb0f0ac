#include "kcore/lower/built_in_sorts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/read_rule.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {
namespace {

class ForeignTerms {
 public:
  ForeignTerms(const Vocabulary& vocabulary, const RuleSet& rules, Diagnostics& diagnostics)
      : vocabulary_(vocabulary), signature_(vocabulary.signature()), rules_(rules), diagnostics_(diagnostics) {}

  void check(const Production& production) {
    if (!is_built_in(signature_.stored_sort(production.sort))) return;
    const std::string& sort = signature_.name(production.sort);
    if (production.kind == Production::Kind::Subsort) {
      const SortId lesser = signature_.stored_sort(production.items[0].sort);
      if (lesser == signature_.stored_sort(production.sort) || !has_terms_of_its_own(lesser)) return;
      refuse(production.span, fmt::format("{0} is built in, so it cannot take in the terms of {1}; to let {1} hold "
                                          "those of {0}, write `syntax {1} ::= {0}`",
                                          sort, signature_.name(lesser)));
    } else if (production.kind == Production::Kind::Token) {
      if (production.sort >= SortId::Map) refuse(production.span, fmt::format("a {} cannot be a token", sort));
    } else if (production.symbol != SymbolId::None && is_never_evaluated(production)) {
      refuse(production.span, fmt::format("`{}` gives a built-in {}, so it must be marked [function]",
                                          vocabulary_.display_name(production.symbol), sort));
      const std::vector<Attribute>& others = production.attributes.all;
      diagnostics_.back().guess(others.empty() ? Fix(production.span.at_end(), " [function]")
                                               : Fix(others.back().span.at_end(), ", function"),
                                Certainty::Certain);
      diagnostics_.back().guesses.back().title = "mark it [function]";
    }
  }

  void check(const Equation& equation) {
    const SortId sort = signature_[equation.symbol].sort;
    if (!is_built_in(sort) || equation.kind == Equation::Kind::Function) return;
    if (signature_.is_subsort(equation.right.sort, sort)) return;
    refuse(equation.origin.span, fmt::format("this rule gives a term of sort {} in place of a built-in {}",
                                             signature_.name(equation.right.sort), signature_.name(sort)));
  }

 private:
  bool is_never_evaluated(const Production& production) const {
    return signature_[production.symbol].kind == SymbolKind::Constructor && !marks_macro(production.attributes) &&
           std::ranges::count(rules_.equations, production.symbol, &Equation::symbol) == 0;
  }

  bool has_terms_of_its_own(SortId sort) const {
    return std::ranges::any_of(signature_.symbols(), [&](const Symbol& symbol) {
      return symbol.kind != SymbolKind::Function && signature_.is_subsort(symbol.sort, sort);
    });
  }

  void refuse(Span span, std::string message) {
    diagnostics_.emplace_back(Severity::Error, MessageCode::Production, span, std::move(message));
  }

  const Vocabulary& vocabulary_;
  const Signature& signature_;
  const RuleSet& rules_;
  Diagnostics& diagnostics_;
};

}  // namespace

void refuse_foreign_terms_of_built_in_sorts(const Vocabulary& vocabulary, const RuleSet& rules,
                                            Diagnostics& diagnostics) {
  ForeignTerms foreign(vocabulary, rules, diagnostics);
  for (const Production& production : vocabulary.definition().productions) foreign.check(production);
  for (const Equation& equation : rules.equations) foreign.check(equation);
}

void drop_matched_checks(Pattern& pattern, Side side) {
  if (pattern.implied && side != Side::Right) {
    const SortId sort = pattern.sort;
    replace_by_child(pattern, 0);
    if (pattern.is(PatternKind::Variable)) pattern.sort = sort;
  }
  for (size_t index = 0; index < pattern.children.size(); ++index) {
    drop_matched_checks(pattern.children[index], side_of_child(pattern, index, side));
  }
}

void check_parametric_results(const Definition& definition, Pattern& built) {
  for (size_t index = 0; index < built.children.size(); ++index) {
    if (side_of_child(built, index, Side::Right) != Side::Right) continue;
    check_parametric_results(definition, built.children[index]);
  }
  if (!built.is(PatternKind::Apply) || !is_built_in(built.sort)) return;
  const ProductionId id = definition.signature[built.symbol].production;
  if (id == ProductionId::None) return;
  const Production& production = definition.productions[id];
  if (!production.has_parameter(production.sort)) return;
  const SortId wanted = std::exchange(built.sort, definition.signature[built.symbol].sort);
  const Span span = built.span;
  built = Pattern::make(PatternKind::Project, wanted, patterns(std::move(built)), span);
}

}  // namespace kcore
