#pragma once

#include "kcore/special/functions/path.hpp"

namespace kcore::special::functions {

// Follows the rules' code from where the path stands until its block ends. Throws the Error of a rule that cannot be
// compiled, but only if that is the very next thing to run.
void compile_instructions(Path& path);

}  // namespace kcore::special::functions
