#pragma once

#include "kcore/lower/rule_set.hpp"

namespace kcore {

// K finishes an operand of a strict construct once it has begun it. So in `(a + b) * (c + d)` it never reads a, then c,
// then b, and no other thread can run while both sums are half done. This pass undoes all heating after each other
// step, so that a search chooses the next operand afresh:
//
//   <k> X => V ...</k>   becomes   <k> X ~> Rest => unheat(V ~> Rest) </k>
//
// Cooling what is no result by a rule of its own would do the same, but a run could then heat and cool for ever.
void interleave_operands(Definition& definition, RuleSet& rules);

}  // namespace kcore
