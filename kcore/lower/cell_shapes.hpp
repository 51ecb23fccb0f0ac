// Cells as terms; see CellDeclaration and Multiplicity for their form.
#pragma once

#include <string>
#include <vector>

#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {

Pattern cell_term(const CellDeclaration& cell, std::vector<Pattern> arguments, Span span);

// What stands in the parent for a cell with a multiplicity: all the given elements and collections, or one instance.
Pattern instances_of(const CellDeclaration& cell, std::vector<Pattern> parts, Span span);
Pattern element_for(const Vocabulary& vocabulary, const CellDeclaration& cell, Pattern instance, Namer& namer);

// One argument of a pattern for a cell term, which may be `_`, a rewrite of the whole cell or a function's result.
Pattern argument_of(const Vocabulary& vocabulary, const CellDeclaration& cell, Pattern term, size_t index,
                    Namer& namer);

// A cell as the configuration declares it. A cell with a multiplicity in it starts with no instance, unless it holds
// a variable such as $PGM or is marked `initial`.
Pattern declared_cell(const Vocabulary& vocabulary, CellId cell, Namer& namer);

// A cell with a variable for each of its leaves and collections, named "STEM.leaf".
Pattern cell_of_variables(const Vocabulary& vocabulary, CellId cell, const std::string& stem, Span span);
// The same for what stands for the cell in its parent.
Pattern child_of_variables(const Vocabulary& vocabulary, CellId cell, const std::string& stem, Span span);

}  // namespace kcore
