#include "kcore/search/temporal/fairness.hpp"

#include <algorithm>

#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/cells.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {
namespace {

// What a tuple of Fairness::names_ stands for.
enum Naming : uint8_t { kCell, kOwner };
constexpr uint32_t kNoOwner = UINT32_MAX;

}  // namespace

Fairness::Fairness(const Definition& definition, Machine& machine, StateSpace& space)
    : definition_(definition), machine_(machine), space_(space) {
  const auto& cells = definition.configuration.cells;
  for (const CellId id : cells.ids()) {
    is_rewritten_.add(static_cast<char>(id == definition.configuration.main));
    has_instances_.add(0);
  }
  for (const CellId id : cells.ids()) {
    for (CellId outer = cells[id].parent; is_repeated(cells[id]) && outer != CellId::None; outer = cells[outer].parent)
      has_instances_[outer] = 1;
  }
  for (const Rule& rule : definition.rules) {
    for_each_node(rule.body, [&](const Pattern& node) {
      if (node.is(PatternKind::Cell) && contains(node, PatternKind::Rewrite)) is_rewritten_[node.cell] = 1;
    });
  }
}

Fairness::Known& Fairness::known(StateId state) {
  if (known_.size() <= index_of(state)) known_.resize(space_.size());
  return known_[index_of(state)];
}

void Fairness::add_constant_cells(const Term& cell, Tuple& name) {
  const std::vector<CellId>& children = declaration_of(definition_, cell)->children;
  for (size_t index = 0; index < children.size(); ++index) {
    const CellDeclaration& child = definition_.configuration.cells[children[index]];
    if (child.multiplicity != Multiplicity::One) continue;
    if (!child.is_leaf()) add_constant_cells(cell[index], name);
    if (child.is_leaf() && is_rewritten_[children[index]] == 0) name.push_back(contents_.add(cell[index]).first);
  }
}

// Whole cells are not kept, since most states would have one of their own.
uint32_t Fairness::survey(const Term& cell, uint32_t owner, Tuple& instances) {
  const CellId id = definition_.signature[cell.symbol()].cell;
  const bool is_instance = is_repeated(definition_.configuration.cells[id]);
  Tuple name{kCell, index_of(id), owner};
  if (has_instances_[id] == 0) {
    name.push_back(contents_.add(cell).first);
  } else {
    if (is_instance) {
      Tuple constants{kOwner, index_of(id), owner};
      add_constant_cells(cell, constants);
      owner = names_.add(constants).first;
    }
    for (const Term& child : child_cells(definition_, cell)) name.push_back(survey(child, owner, instances));
  }
  const uint32_t number = names_.add(name).first;
  if (is_instance) instances.push_back(number);
  return number;
}

void Fairness::find_instances(const Term& cell, Tuple& instances) {
  const CellId id = definition_.signature[cell.symbol()].cell;
  if (is_repeated(definition_.configuration.cells[id])) {
    survey(cell, kNoOwner, instances);
  } else if (has_instances_[id] != 0) {
    for (const Term& child : child_cells(definition_, cell)) find_instances(child, instances);
  }
}

Tuple Fairness::instances_of(StateId state) {
  Tuple instances;
  if (known(state).instances != kUnknown) {
    pool_.read(known(state).instances, instances);
    return instances;
  }
  find_instances(machine_.configuration_of(space_.state(state)), instances);
  std::sort(instances.begin(), instances.end());
  known(state).instances = pool_.add(instances);
  return instances;
}

Tuple Fairness::changed(const Tuple& instances, StateId to) { return without(instances, instances_of(to)); }

Tuple Fairness::able_to_change(StateId state) {
  Tuple able;
  if (known(state).able != kUnknown) {
    pool_.read(known(state).able, able);
    return able;
  }
  const Tuple instances = instances_of(state);
  for (const Arc& arc : space_.arcs_from(state)) {
    for (const uint32_t instance : changed(instances, arc.to)) able.push_back(instance);
  }
  std::sort(able.begin(), able.end());
  able.erase(std::unique(able.begin(), able.end()), able.end());
  known(state).able = pool_.add(able);
  return able;
}

Tuple Fairness::kept_waiting(StateId from, StateId to) {
  return without(able_to_change(from), changed(instances_of(from), to));
}

}  // namespace kcore
