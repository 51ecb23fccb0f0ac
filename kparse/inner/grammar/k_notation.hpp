// K's own term notation, as phrases beside the definition's.
#pragma once

#include "kparse/inner/grammar/grammar.hpp"

namespace kparse {

void add_k_notation(Grammar& grammar);

// `=>` binds least, then `#let`, then `~>`, then all else; a cast binds tightest.
void restrict_k_notation(Grammar& grammar);

}  // namespace kparse
