#include "kcore/lower/built_in_sorts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/read_rule.hpp"

namespace kcore {

void refuse_constructors_of_built_in_sorts(const Vocabulary& vocabulary, const RuleSet& rules,
                                           Diagnostics& diagnostics) {
  const Signature& signature = vocabulary.signature();
  for (const Production& production : vocabulary.definition().productions) {
    if (production.sort < SortId::Int || production.sort > SortId::List || production.symbol == SymbolId::None)
      continue;
    if (signature[production.symbol].kind != SymbolKind::Constructor || marks_macro(production.attributes)) continue;
    if (std::ranges::count(rules.equations, production.symbol, &Equation::symbol) > 0) continue;
    diagnostics.emplace_back(Severity::Error, production.span,
                             fmt::format("`{}` gives a built-in {}, so it must be marked [function]",
                                         vocabulary.display_name(production.symbol), signature.name(production.sort)));
  }
}

}  // namespace kcore
