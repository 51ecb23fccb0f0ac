#include "kcore/lower/projections.hpp"

namespace kcore {
namespace {

// Nothing if the record lacks the field.
std::optional<CompletedRule> projection_rule(const Signature& signature, const Production& projection,
                                             const Production& record, ProductionId record_id) {
  const Pattern field = Pattern::variable("Field", signature[projection.symbol].sort, record.span);
  Pattern term = Pattern::apply(record.symbol, record.sort, {}, record.span);
  for (const ProductionItem& item : record.items) {
    if (item.kind != ProductionItem::Kind::Nonterminal) continue;
    const bool is_it = item.text == projection.attributes.value("projection") && occurrences(term, field.name) == 0;
    term.children.push_back(is_it ? field : anonymous(SortId::K, record.span));
  }
  if (occurrences(term, field.name) == 0 || signature[record.symbol].kind != SymbolKind::Constructor)
    return std::nullopt;
  Pattern call = Pattern::apply(projection.symbol, field.sort, patterns(std::move(term)), record.span);
  return CompletedRule{.kind = CompletedRule::Kind::Function,
                       .body = rewrite(std::move(call), field),
                       .origin = {.kind = Origin::Kind::Generated, .production = record_id, .span = record.span}};
}

}  // namespace

void add_projection_rules(const Vocabulary& vocabulary, std::vector<CompletedRule>& rules) {
  const Signature& signature = vocabulary.signature();
  const Table<ProductionId, Production>& productions = vocabulary.definition().productions;
  for (const Production& projection : productions) {
    if (projection.symbol == SymbolId::None || !projection.attributes.has("projection")) continue;
    for (const ProductionId id : productions.ids()) {
      const Production& record = productions[id];
      if (record.symbol == SymbolId::None || record.sort != signature[projection.symbol].arguments[0]) continue;
      if (auto rule = projection_rule(signature, projection, record, id)) rules.push_back(std::move(*rule));
    }
  }
}

}  // namespace kcore
