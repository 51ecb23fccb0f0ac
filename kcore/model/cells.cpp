#include "kcore/model/cells.hpp"

#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {

const CellDeclaration* declaration_of(const Definition& definition, const Term& term) {
  const CellId cell = definition.signature[term.symbol()].cell;
  return cell == CellId::None ? nullptr : &definition.configuration.cells[cell];
}

std::vector<Term> instances_in(const Term& argument, Multiplicity multiplicity) {
  if (argument.word() == kEmptySequence) return {};
  if (multiplicity == Multiplicity::One || multiplicity == Multiplicity::Optional) return {argument};
  if (multiplicity == Multiplicity::List) return list_items(argument);
  if (multiplicity == Multiplicity::Set) return map_keys(argument);
  std::vector<Term> instances;
  for (const auto& [key, value] : map_entries(argument)) {
    if (multiplicity == Multiplicity::Map) instances.push_back(value);
    if (multiplicity == Multiplicity::Bag) instances.insert(instances.end(), value.small_value(), key);
  }
  return instances;
}

std::vector<Term> child_cells(const Definition& definition, const Term& parent) {
  std::vector<Term> cells;
  const std::vector<CellId>& children = declaration_of(definition, parent)->children;
  for (size_t index = 0; index < children.size(); ++index) {
    const Multiplicity multiplicity = definition.configuration.cells[children[index]].multiplicity;
    for (Term& instance : instances_in(parent[index], multiplicity)) cells.push_back(std::move(instance));
  }
  return cells;
}

std::vector<Term> find_cells(const Definition& definition, const Term& parent, std::string_view name) {
  std::vector<Term> found;
  for (const Term& child : child_cells(definition, parent)) {
    if (declaration_of(definition, child)->name == name) found.push_back(child);
    for (Term& inner : find_cells(definition, child, name)) found.push_back(std::move(inner));
  }
  return found;
}

std::vector<Term> main_cells(const Definition& definition, const Term& parent) {
  const Configuration& configuration = definition.configuration;
  if (configuration.main == CellId::None || !configuration.cells[configuration.main].is_leaf()) return {};
  return find_cells(definition, parent, configuration.cells[configuration.main].name);
}

std::string no_such_cell(const Definition& definition, const std::string& name) {
  const Configuration& configuration = definition.configuration;
  std::string names;
  for (const CellId cell : configuration.cells.ids()) {
    if (cell != configuration.top) names += (names.empty() ? "<" : ", <") + configuration.cells[cell].name + ">";
  }
  return "the definition has no cell <" + name + ">; it has " + names;
}

}  // namespace kcore
