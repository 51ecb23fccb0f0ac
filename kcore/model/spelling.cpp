#include "kcore/model/spelling.hpp"

namespace kcore {
namespace {

// The terminals, run together. No text of a definition has a zero byte, so that can stand for an argument.
std::string spelling_of(const Production& production) {
  std::string spelling;
  for (const ProductionItem& item : production.items) {
    if (item.kind == ProductionItem::Kind::Terminal) spelling += item.text;
    if (item.kind == ProductionItem::Kind::Regex) spelling += "r\"" + item.text + "\"";
    if (item.kind == ProductionItem::Kind::Nonterminal) spelling += '\0';
  }
  return spelling;
}

}  // namespace

bool are_spelled_alike(const Definition& one_definition, ProductionId one, const Definition& other_definition,
                       ProductionId other) {
  const Production& left = one_definition.productions[one];
  const Production& right = other_definition.productions[other];
  if (left.kind == Production::Kind::ListNil && right.kind == Production::Kind::ListNil) {
    return are_spelled_alike(one_definition, left.list_partner, other_definition, right.list_partner);
  }
  return spelling_of(left) == spelling_of(right);
}

bool are_spelled_alike(const Definition& definition, SymbolId one, SymbolId other) {
  if (one == other) return true;
  const Symbol& left = definition.signature[one];
  const Symbol& right = definition.signature[other];
  return left.production != ProductionId::None && right.production != ProductionId::None &&
         left.kind != SymbolKind::Token && right.kind != SymbolKind::Token && left.hook == right.hook &&
         are_spelled_alike(definition, left.production, definition, right.production);
}

}  // namespace kcore
