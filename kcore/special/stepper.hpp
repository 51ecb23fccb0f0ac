#pragma once

#include "kcore/special/trace.hpp"

namespace kcore::special {

// Takes one step of a trace, by running the same code as the plain machine on its values. Throws AbortTrace if no rule
// applies, or if the one that does needs more of the machine than its slots.
void take_step(Trace& trace, Code& code, const Function& rewrites, int safe_priority);

}  // namespace kcore::special
