#pragma once

#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// Makes a rule's body the top cell. A body that names no cell is about the top of <k>. Throws Error.
void put_in_top_cell(const Vocabulary& vocabulary, Pattern& body);

// Puts each cell in the parents that its author left out, as few of them as possible: <k> and <env> share a <thread>,
// while two <k> get one each. Afterwards every parent holds a flat group of its own children. Throws Error.
void add_parent_cells(const Vocabulary& vocabulary, Pattern& pattern);

// The innermost cell that holds all the cells of a flat group; CellId::None if it has none.
CellId common_parent(const Vocabulary& vocabulary, const Pattern& group);

}  // namespace kcore
