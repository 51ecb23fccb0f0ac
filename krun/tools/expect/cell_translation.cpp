#include "krun/tools/expect/cell_translation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/cells.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace krun {
namespace {

using kcore::CellDeclaration;
using kcore::CellId;
using kcore::Multiplicity;
using kcore::Term;

// The leaves that occur once in each instance of the cell.
void add_own_leaves(const kcore::Configuration& configuration, const CellDeclaration& cell,
                    std::vector<std::string>& names) {
  if (cell.is_leaf()) names.push_back(cell.name);
  for (const CellId id : cell.children) {
    const CellDeclaration& child = configuration.cells[id];
    if (child.multiplicity == Multiplicity::One) add_own_leaves(configuration, child, names);
  }
}

// The nearest repeated or optional cell around this one, or itself, below `outer`.
const CellDeclaration* repeated_around(const kcore::Configuration& configuration, CellId id,
                                       const CellDeclaration& outer) {
  for (; id != CellId::None && &configuration.cells[id] != &outer; id = configuration.cells[id].parent) {
    if (configuration.cells[id].multiplicity != Multiplicity::One) return &configuration.cells[id];
  }
  return nullptr;
}

// A Map of instances is keyed by position: only its values are compared.
Term collection_of(Multiplicity multiplicity, std::vector<Term> instances) {
  if (multiplicity == Multiplicity::Optional) return instances.empty() ? kcore::empty_sequence() : instances[0];
  if (multiplicity == Multiplicity::List) return kcore::make_list(instances);
  Term all = multiplicity == Multiplicity::Set ? kcore::empty_set() : kcore::empty_map();
  int64_t position = 0;
  for (Term& instance : instances) {
    switch (multiplicity) {
      case Multiplicity::Set: all = kcore::set_insert(std::move(all), std::move(instance)); break;
      case Multiplicity::Bag: all = kcore::bag_add(std::move(all), std::move(instance)); break;
      default: all = kcore::map_put(std::move(all), Term::small(position++), std::move(instance));
    }
  }
  return all;
}

}  // namespace

CellTranslator::CellTranslator(const Language& source, Language& target,
                               const std::vector<kparse::Expectation>& expectations)
    : source_(*source.definition), target_(target.definition->configuration), terms_(source, target) {
  for (const kparse::Expectation& expectation : expectations) add_named(expectation.cells);
}

void CellTranslator::add_named(const std::vector<kparse::ExpectedCell>& cells) {
  for (const kparse::ExpectedCell& cell : cells) {
    named_.try_emplace(cell.name, Named{cell.span});
    const std::optional<CellId> id = target_.find(cell.name);
    if (id && !target_.cells[*id].is_leaf()) add_named(cell.children);
  }
}

Term CellTranslator::translate(const Term& configuration) { return cell(target_.cells[target_.top], configuration); }

kcore::Diagnostics CellTranslator::faults() const {
  kcore::Diagnostics faults;
  for (const CellDeclaration& declared : target_.cells) {
    const auto named = named_.find(declared.name);
    if (named == named_.end() || named->second.fault.empty()) continue;
    faults.emplace_back(kcore::Severity::Error, named->second.span, named->second.fault);
  }
  return faults;
}

Term CellTranslator::cell(const CellDeclaration& declared, const Term& scope) {
  if (declared.is_leaf()) return Term::apply(declared.symbol, {content(declared, scope)});
  std::vector<Term> children;
  for (const CellId id : declared.children) {
    const CellDeclaration& child = target_.cells[id];
    children.push_back(child.multiplicity == Multiplicity::One ? cell(child, scope) : instances(child, scope));
  }
  return Term::apply(declared.symbol, children);
}

Term CellTranslator::content(const CellDeclaration& leaf, const Term& scope) {
  const auto named = named_.find(leaf.name);
  if (named == named_.end()) return terms_.opaque("...");
  const std::vector<Term> found = cells_named(leaf.name, scope);
  std::string fault = fault_of(leaf, found);
  if (fault.empty()) return terms_.translate(found[0][0]);
  named->second.fault = std::move(fault);
  return terms_.opaque("...");
}

std::string CellTranslator::fault_of(const CellDeclaration& leaf, const std::vector<Term>& found) const {
  const kcore::Configuration& own = source_.configuration;
  const std::optional<CellId> id = own.find(leaf.name);
  if (!id) return no_such_cell(source_, leaf.name);
  if (!own.cells[*id].is_leaf()) return fmt::format("<{}>: wanted a term, got other cells", leaf.name);
  if (found.size() != 1) return fmt::format("<{}>: wanted 1 such cell, got {}", leaf.name, found.size());
  // Otherwise an empty cell could pose as the computation, while the real one is stuck.
  const bool is_main = target_.main != CellId::None && &target_.cells[target_.main] == &leaf;
  if (is_main && own.main != *id && own.main != CellId::None) {
    return fmt::format("<{}>: this must be the main cell, but <{}> is", leaf.name, own.cells[own.main].name);
  }
  return "";
}

Term CellTranslator::instances(const CellDeclaration& repeated, const Term& scope) {
  std::vector<Term> scopes = scopes_of_instances(repeated, scope);
  // Then the cells inside are found several times, which is reported.
  if (repeated.multiplicity == Multiplicity::Optional && scopes.size() > 1) scopes = {scope};
  for (Term& instance : scopes) instance = cell(repeated, instance);
  return collection_of(repeated.multiplicity, std::move(scopes));
}

// The source's repeated cell may have another name, and is then known by a leaf inside it. If the source repeats
// nothing there, it has one instance.
std::vector<Term> CellTranslator::scopes_of_instances(const CellDeclaration& repeated, const Term& scope) const {
  const kcore::Configuration& own = source_.configuration;
  std::vector<std::string> names = {repeated.name};
  add_own_leaves(target_, repeated, names);
  for (const std::string& name : names) {
    const std::optional<CellId> id = own.find(name);
    const CellDeclaration* around = id ? repeated_around(own, *id, *declaration_of(source_, scope)) : nullptr;
    if (around != nullptr) return cells_named(around->name, scope);
  }
  return {scope};
}

std::vector<Term> CellTranslator::cells_named(const std::string& name, const Term& scope) const {
  return declaration_of(source_, scope)->name == name ? std::vector{scope} : find_cells(source_, scope, name);
}

}  // namespace krun
