#include "krun/tools/kast/labelled_terms.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/builtins/literals.hpp"
#include "kcore/model/cells.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace krun {
namespace {

using kcore::Multiplicity;
using kcore::Term;

// K's labels for the instances of a repeated cell, such as _ThreadCellMap_, and for its counter of fresh values.
bool only_groups_cells(std::string_view label) {
  return label == "#cells" || label == "<generatedCounter>" || label.find("Cell") != label.npos;
}

// No term if there are too many or too few.
Term as_argument(const std::vector<Term>& instances, Multiplicity multiplicity) {
  if (multiplicity == Multiplicity::List) return kcore::make_list(instances);
  if (multiplicity == Multiplicity::Optional && instances.empty()) return kcore::empty_sequence();
  if (multiplicity == Multiplicity::One || multiplicity == Multiplicity::Optional) {
    return instances.size() == 1 ? instances[0] : Term();
  }
  Term all = multiplicity == Multiplicity::Set ? kcore::empty_set() : kcore::empty_map();
  for (const Term& cell : instances) {
    if (multiplicity == Multiplicity::Set) all = kcore::set_insert(std::move(all), cell);
    if (multiplicity == Multiplicity::Bag) all = kcore::bag_add(std::move(all), cell);
    if (multiplicity == Multiplicity::Map)
      all = kcore::map_put(std::move(all), cell[0].is_application() ? cell[0][0] : cell[0], cell);
  }
  return all;
}

}  // namespace

LabelledTerms::LabelledTerms(const kcore::Definition& definition)
    : definition_(definition), signature_(definition.signature) {
  for (const kcore::SymbolId id : signature_.symbols().ids()) {
    const kcore::SymbolKind kind = signature_[id].kind;
    if (kind != kcore::SymbolKind::Builtin && kind != kcore::SymbolKind::Token)
      symbols_.emplace(signature_[id].label, id);
  }
}

Term LabelledTerms::token(std::string_view text, std::string_view sort, kcore::Span place) const {
  const std::optional<kcore::SortId> known = signature_.find_sort(sort);
  if (!known) throw kcore::Error(place, fmt::format("the definition has no sort {}", sort));
  if (std::optional<Term> value = kcore::parse_literal(signature_, *known, text)) return std::move(*value);
  throw kcore::Error(place, fmt::format("`{}` is no token of the sort {}", text, sort));
}

Term LabelledTerms::apply(std::string_view label, std::span<Term> arguments, kcore::Span place) const {
  const auto fits = [&](const Term& argument, kcore::SortId sort) {
    return sort == kcore::SortId::KItem || signature_.has_sort(argument, sort);
  };
  const auto [first, last] = symbols_.equal_range(label);
  for (auto entry = first; entry != last; ++entry) {
    const kcore::Symbol& symbol = signature_[entry->second];
    if (symbol.cell != kcore::CellId::None && !definition_.configuration.cells[symbol.cell].is_leaf()) {
      return parent_cell(entry->second, arguments, place);
    }
    if (std::ranges::equal(arguments, symbol.arguments, fits)) return signature_.make(entry->second, arguments);
  }
  // The item of a Map of cells names its key cell first.
  if (label.ends_with("CellMapItem") && arguments.size() == 2) return arguments[1];
  if (only_groups_cells(label)) return row_of_cells(arguments);
  throw kcore::Error(place, first == last ? fmt::format("the definition has no label `{}`", label)
                                          : fmt::format("the label `{}` does not take these arguments", label));
}

// A List of the cells among the parts, which are cells or such Lists.
Term LabelledTerms::row_of_cells(std::span<const Term> parts) const {
  Term row = kcore::empty_list();
  for (const Term& part : parts) {
    if (kcore::is_list(part)) row = kcore::list_concat(row, part);
    if (declaration_of(definition_, part) != nullptr) row = kcore::list_push_back(row, part);
  }
  return row;
}

Term LabelledTerms::parent_cell(kcore::SymbolId symbol, std::span<const Term> parts, kcore::Span place) const {
  const auto& cells = definition_.configuration.cells;
  const kcore::CellDeclaration& parent = cells[signature_[symbol].cell];
  std::map<kcore::SymbolId, std::vector<Term>> instances;
  for (const Term& cell : kcore::list_items(row_of_cells(parts))) instances[cell.symbol()].push_back(cell);
  std::vector<Term> arguments;
  for (const kcore::CellId id : parent.children) {
    const kcore::CellDeclaration& child = cells[id];
    const bool may_lack_it = symbol == parent.fragment && child.multiplicity == Multiplicity::One;
    arguments.push_back(
        as_argument(instances[child.symbol], may_lack_it ? Multiplicity::Optional : child.multiplicity));
    if (!arguments.back()) throw kcore::Error(place, fmt::format("<{}> needs one cell <{}>", parent.name, child.name));
    instances.erase(child.symbol);
  }
  if (!instances.empty()) {
    throw kcore::Error(place, fmt::format("<{}> has no {}", parent.name, signature_[instances.begin()->first].label));
  }
  return Term::apply(symbol, arguments);
}

}  // namespace krun
