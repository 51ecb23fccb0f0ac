#pragma once

#include "kcore/special/functions/path.hpp"

namespace kcore::special::functions {

// Any operation but a Call. It takes over a use of each operand, and gives a local with one use.
LocalId compile_operation(Path& path, const Instruction& in, const LocalIds& operands);

// Emits a routine that gives 0 if it has failed.
Register run_or_fail(Path& path, Routine routine, Register first = Register::None, Register second = Register::None);

}  // namespace kcore::special::functions
