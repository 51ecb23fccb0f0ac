#pragma once

#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {

// K leaves out of a rule a cell that is written inside a sibling or a cousin, beside a real child. So does this, with
// a warning.
void drop_stray_cells(const Vocabulary& vocabulary, Pattern& body, Diagnostics& diagnostics);

}  // namespace kcore
