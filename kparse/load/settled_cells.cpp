// What only the rules can tell about a configuration.
#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/vocabulary.hpp"
#include "kparse/load/steps.hpp"

namespace kparse::load {
namespace {

using kcore::CellId;
using kcore::Pattern;
using kcore::PatternKind;

// Visits the parts of a rule that stand in the configuration, and not within a term.
template <class Visit>
void for_each_in_state(const kcore::Configuration& configuration, const Pattern& part, const Visit& visit) {
  visit(part);
  const bool holds_cells = part.is(PatternKind::Cell) ? !configuration.cells[part.cell].is_leaf()
                                                      : part.is(PatternKind::Cells) || part.is(PatternKind::As);
  const bool rewrites_cells = part.is(PatternKind::Rewrite) &&
                              (part.children[0].is(PatternKind::Cell) || part.children[0].is(PatternKind::Cells) ||
                               part.children[0].is(PatternKind::Dot));
  if (part.is(PatternKind::WithContext)) return for_each_in_state(configuration, part.children[1], visit);
  if (!holds_cells && !rewrites_cells) return;
  for (const Pattern& child : part.children) for_each_in_state(configuration, child, visit);
}

std::vector<CellId> cells_on(const Pattern& side) {
  if (side.is(PatternKind::Cell)) return {side.cell};
  std::vector<CellId> cells;
  for (const Pattern& item : side.children) {
    if (side.is(PatternKind::Cells) && item.is(PatternKind::Cell)) cells.push_back(item.cell);
  }
  return cells;
}

void update_symbols(kcore::Definition& definition, CellId id) {
  const kcore::CellDeclaration& parent = definition.configuration.cells[id];
  std::vector<SortId>& arguments = definition.signature[parent.symbol].arguments;
  arguments.clear();
  for (const CellId child : parent.children)
    arguments.push_back(kcore::sort_in_parent(definition.configuration.cells[child]));
  definition.signature[parent.fragment].arguments.resize(arguments.size());
}

void make_removed_cells_optional(kcore::Definition& definition) {
  kcore::Configuration& configuration = definition.configuration;
  for (const kcore::Rule& rule : definition.rules) {
    for_each_in_state(configuration, rule.body, [&](const Pattern& part) {
      if (!part.is(PatternKind::Rewrite)) return;
      const Pattern& right = part.children[1];
      if (!right.is(PatternKind::Dot) &&
          cells_on(right).size() < (right.is(PatternKind::Cells) ? right.children.size() : 1) &&
          !(right.is(PatternKind::Sequence) && right.children.empty())) {
        return;  // a variable may hold the cell
      }
      for (const CellId id : cells_on(part.children[0])) {
        kcore::CellDeclaration& cell = configuration.cells[id];
        if (cell.multiplicity != kcore::Multiplicity::One || cell.parent == CellId::None) continue;
        if (std::ranges::count(cells_on(right), id) > 0) continue;
        cell.multiplicity = kcore::Multiplicity::Optional;
        cell.attributes.all.push_back({"initial", "", cell.span});
        update_symbols(definition, cell.parent);
      }
    });
  }
}

std::vector<CellId> unused_spare_cells(const Loading& loading) {
  std::vector<CellId> unused = loading.spare_cells;
  if (unused.empty()) return unused;
  const kcore::Vocabulary vocabulary(loading.definition);
  const CellId top = vocabulary.configuration().top;
  std::erase(unused, vocabulary.child_towards(top, vocabulary.k_cell()));
  for (const kcore::Rule& rule : loading.definition.rules) {
    for_each_in_state(vocabulary.configuration(), rule.body, [&](const Pattern& part) {
      if (part.is(PatternKind::Cell)) std::erase(unused, vocabulary.child_towards(top, part.cell));
    });
  }
  return unused;
}

std::vector<CellId> cells_beside(const kcore::Definition& definition, const std::string& top_sort) {
  const kcore::Configuration& configuration = definition.configuration;
  const auto is_named = [&](CellId id) { return definition.signature.name(configuration.cells[id].sort) == top_sort; };
  if (is_named(configuration.top)) return {};
  std::vector<CellId> others = configuration.cells[configuration.top].children;
  if (std::erase_if(others, is_named) == 0) {
    throw kcore::Error({}, fmt::format("--top-cell names {}, which is not the sort of an outermost cell, such as {}",
                                       top_sort, definition.signature.name(configuration.cells[others[0]].sort)));
  }
  return others;
}

}  // namespace

void settle_cells(Loading& loading, const LoadOptions& options) {
  kcore::Definition& definition = loading.definition;
  kcore::Configuration& configuration = definition.configuration;
  if (loading.dialect().loose_cells) make_removed_cells_optional(definition);
  for (const CellId id :
       options.top_cell.empty() ? unused_spare_cells(loading) : cells_beside(definition, options.top_cell)) {
    std::erase(configuration.cells[configuration.top].children, id);
    configuration.cells[id].parent = CellId::None;
    update_symbols(definition, configuration.top);
  }
}

}  // namespace kparse::load
