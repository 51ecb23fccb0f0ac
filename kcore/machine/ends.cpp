#include "kcore/machine/ends.hpp"

#include "kcore/model/cells.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {

std::map<std::string, SortId> variable_sorts(const Pattern& initial) {
  std::map<std::string, SortId> sorts;
  if (initial.is(PatternKind::Variable) && initial.name.starts_with('$')) sorts.emplace(initial.name, initial.sort);
  for (const Pattern& child : initial.children) sorts.merge(variable_sorts(child));
  return sorts;
}

std::vector<Term> unfinished_cells(Machine& machine, const Definition& definition, const Term& configuration) {
  std::vector<Term> cells = main_cells(definition, configuration);
  std::erase_if(cells, [&](const Term& cell) {
    if (cell[0].word() == kEmptySequence) return true;
    return !is_sequence(cell[0]) && machine.is_result(cell[0]);
  });
  return cells;
}

}  // namespace kcore
