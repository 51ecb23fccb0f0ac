// Cells side by side, as the content of a parent cell is written.
#pragma once

#include <vector>

#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {

// Makes a pattern a flat Cells. So are the sides of the rewrites in it.
void flatten_cells(Pattern& group);

// `<a/> <b/> #as B` names the last cell, unless B is of a sort that stands for several.
void name_last_cells(Pattern& pattern);

// The cell that an item of a group is: a written cell, a term or variable of a cell's sort, or a cell with `#as`.
// CellId::None for a rewrite, and for a variable that stands for the rest of the group.
CellId cell_of_item(const Vocabulary& vocabulary, const Pattern& item);

// Whether a rule's body is made of cells rather than of a term.
bool is_made_of_cells(const Vocabulary& vocabulary, const Pattern& body);

// Visits an item of a flat group or, if it is a rewrite, the items on its sides. Side::Both is outside a rewrite.
template <class P, class Visit>
void visit_item(P& item, const Visit& visit) {
  if (!item.is(PatternKind::Rewrite)) {
    visit(item, Side::Both);
    return;
  }
  for (auto& removed : item.children[0].children) visit(removed, Side::Left);
  for (auto& added : item.children[1].children) visit(added, Side::Right);
}

template <class P, class Visit>
void for_each_item(P& group, const Visit& visit) {
  for (auto& item : group.children) visit_item(item, visit);
}

Pattern written_cell(const Vocabulary& vocabulary, CellId cell, Pattern content, bool open, Span span);

}  // namespace kcore
