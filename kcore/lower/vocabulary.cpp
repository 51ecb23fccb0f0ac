#include "kcore/lower/vocabulary.hpp"

#include "kcore/model/pattern_tools.hpp"

namespace kcore {
namespace {

template <class Map>
CellId cell_at(const Map& cells, SortId sort) {
  const auto found = cells.find(sort);
  return found == cells.end() ? CellId::None : found->second;
}

}  // namespace

Vocabulary::Vocabulary(Definition& definition) : definition_(definition) {
  for (const CellId id : configuration().cells.ids()) {
    const CellDeclaration& cell = (*this)[id];
    cells_by_sort_.emplace(cell.sort, id);
    if (cell.fragment != SymbolId::None) cells_by_fragment_sort_.emplace(signature()[cell.fragment].sort, id);
    // The instances of a repeated cell, such as a ThreadCellMap, are a fragment of its parent.
    if (const std::string_view type = cell.attributes.value("type"); !type.empty() && cell.parent != CellId::None) {
      const std::optional<SortId> instances = signature().find_sort(signature().name(cell.sort) + std::string(type));
      if (instances) cells_by_fragment_sort_.emplace(*instances, cell.parent);
    }
  }
  for (const Production& production : definition.productions) {
    if (production.kind == Production::Kind::ListNil) empty_lists_.emplace(production.sort, production.symbol);
  }
  for (const SymbolId id : signature().symbols().ids()) {
    const Symbol& symbol = signature()[id];
    if (!symbol.hook.empty()) hooked_.emplace(symbol.hook, id);
    const Production* production = production_of(id);
    if (production == nullptr || production->symbol == id || production->kind != Production::Kind::Plain) continue;
    for (const SymbolId lesser : symbol.lesser_overloads) common_overloads_.emplace(lesser, id);
  }
}

CellId Vocabulary::cell_of_sort(SortId sort) const { return cell_at(cells_by_sort_, sort); }
CellId Vocabulary::cell_of_fragment_sort(SortId sort) const { return cell_at(cells_by_fragment_sort_, sort); }

CellId Vocabulary::child_towards(CellId ancestor, CellId cell) const {
  while (cell != CellId::None && (*this)[cell].parent != ancestor) cell = (*this)[cell].parent;
  return cell;
}

const Production* Vocabulary::production_of(SymbolId symbol) const {
  const ProductionId production = signature()[symbol].production;
  return production == ProductionId::None ? nullptr : &definition_.productions[production];
}

bool Vocabulary::has_attribute(SymbolId symbol, std::string_view attribute) const {
  const Production* production = production_of(symbol);
  return production != nullptr && production->attributes.has(attribute);
}

std::string Vocabulary::display_name(SymbolId symbol) const {
  const Production* production = production_of(symbol);
  if (production == nullptr || production->items.empty()) return signature()[symbol].label;
  if (production->call_syntax) return production->items[0].text;
  std::string name;
  for (const ProductionItem& item : production->items) {
    if (!name.empty()) name += ' ';
    name += item.kind == ProductionItem::Kind::Nonterminal ? "_" : item.text;
  }
  return name;
}

SymbolId Vocabulary::common_overload(SymbolId symbol) const {
  const auto found = common_overloads_.find(symbol);
  return found == common_overloads_.end() ? symbol : found->second;
}

std::optional<SymbolId> Vocabulary::empty_list_of(SortId list_sort) const {
  const auto found = empty_lists_.find(list_sort);
  return found == empty_lists_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<SortId> Vocabulary::sort_tested_by(SymbolId symbol) const {
  const Symbol& function = signature()[symbol];
  if (function.kind != SymbolKind::Function || function.sort != SortId::Bool || function.arguments.size() != 1 ||
      !function.hook.empty() || !function.label.starts_with("is")) {
    return std::nullopt;
  }
  const std::optional<SortId> sort = signature().find_sort(std::string_view(function.label).substr(2));
  return sort ? std::optional(signature().stored_sort(*sort)) : std::nullopt;
}

SymbolId Vocabulary::predicate_of(SortId sort) {
  const std::string label = "is" + signature().name(sort);
  if (const std::optional<SymbolId> found = signature().find_symbol(label)) return *found;
  return signature().add_symbol(
      {.label = label, .sort = SortId::Bool, .arguments = {SortId::K}, .kind = SymbolKind::Function});
}

Pattern Vocabulary::call_hook(const std::string& hook, SortId sort, std::vector<Pattern> arguments) {
  const auto [entry, is_new] = hooked_.emplace(hook, SymbolId::None);
  if (is_new) {
    Symbol symbol{.label = hook, .sort = sort, .kind = SymbolKind::Function, .hook = hook};
    for (const Pattern& argument : arguments) symbol.arguments.push_back(argument.sort);
    entry->second = signature().add_symbol(std::move(symbol));
  }
  return Pattern::apply(entry->second, sort, std::move(arguments));
}

void Vocabulary::conjoin(std::optional<Pattern>& condition, Pattern more) const {
  if (!condition) {
    condition = std::move(more);
  } else if (const auto both = hooked_.find("BOOL.andThen"); both != hooked_.end()) {
    condition = Pattern::apply(both->second, SortId::Bool, patterns(std::move(*condition), std::move(more)));
  } else {
    condition =
        Pattern::make(PatternKind::If, SortId::Bool, patterns(std::move(*condition), std::move(more), truth(false)));
  }
}

Pattern Vocabulary::negate(Pattern condition) const {
  if (const auto negation = hooked_.find("BOOL.not"); negation != hooked_.end()) {
    return Pattern::apply(negation->second, SortId::Bool, patterns(std::move(condition)));
  }
  return Pattern::make(PatternKind::If, SortId::Bool, patterns(std::move(condition), truth(false), truth(true)));
}

SortId sort_in_parent(const CellDeclaration& cell) {
  switch (cell.multiplicity) {
    case Multiplicity::One: return cell.sort;
    case Multiplicity::Optional: return SortId::K;
    case Multiplicity::Set: return SortId::Set;
    case Multiplicity::List: return SortId::List;
    default: return SortId::Map;
  }
}

}  // namespace kcore
