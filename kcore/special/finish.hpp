#pragma once

#include "kcore/special/anchor.hpp"
#include "kcore/special/trace.hpp"

namespace kcore::special {

// Ends the trace with a jump to the anchor, whose outline <k> has now. Before a step has been taken it can only hand
// back to the plain machine: for any other target it throws AbortTrace.
std::unique_ptr<Block> finish_block(Trace& trace, Anchor& target, SlotId k);

}  // namespace kcore::special
