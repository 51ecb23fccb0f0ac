#include "kcore/lower/layout.hpp"

#include <algorithm>

namespace kcore {
namespace {

void add_slots(const Vocabulary& vocabulary, CellId id, unsigned level, Layout& layout) {
  const CellDeclaration& cell = vocabulary[id];
  if (cell.multiplicity != Multiplicity::One) {
    layout.cells[id].instances = layout.slots.add({id, true, sort_in_parent(cell), level});
    const CellId k = vocabulary.k_cell();
    if (id != k && vocabulary.child_towards(id, k) == CellId::None) return;
    layout.levels.push_back(id);
    ++level;
  }
  if (cell.is_leaf()) layout.cells[id].content = layout.slots.add({id, false, cell.content_sort, level});
  for (const CellId child : cell.children) add_slots(vocabulary, child, level, layout);
}

}  // namespace

Layout lay_out_slots(const Vocabulary& vocabulary) {
  Layout layout;
  for (size_t i = 0; i < vocabulary.configuration().cells.size(); ++i) layout.cells.add({});
  add_slots(vocabulary, vocabulary.configuration().top, 0, layout);
  if (vocabulary.k_cell() != CellId::None) layout.k = layout.cells[vocabulary.k_cell()].content;
  layout.fresh_counter = layout.slots.add({.sort = SortId::Int});
  return layout;
}

bool runs_at(const Layout& layout, const Rewrite& rewrite, unsigned depth) {
  if (rewrite.level >= depth) return rewrite.level == depth;
  const SlotId next = layout.cells[layout.levels[rewrite.level]].instances;
  return find_slot(rewrite.slots, next) == nullptr;
}

}  // namespace kcore
