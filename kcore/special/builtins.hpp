#pragma once

#include "kcore/special/trace.hpp"

namespace kcore::special {

// A hooked function. A block sees through some of them, so that they cost it no call.
ValueId record_builtin(Trace& trace, const Instruction& instruction, std::span<const ValueId> operands);

}  // namespace kcore::special
