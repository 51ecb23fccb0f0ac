// How control enters and leaves functions.
#pragma once

#include "kcore/special/functions/path.hpp"

namespace kcore::special::functions {

// The arguments are in the first registers. Then come the calling clause and, if the version fills one, the hole.
State state_at_entry(Version& version);
void compile_prologue(Path& path);

// A Call or a TailCall. It goes on in the callee, after the call, or not at all.
void compile_call(Path& path, const Instruction& in, const LocalIds& arguments);
// Takes over a use of the result.
void compile_return(Path& path, LocalId result);
// Gives up all that the function holds, and returns a word that is no term.
void leave_with(Path& path, const void* outcome);
// What matching has looked at is of no more use.
void end_matching(Path& path);

}  // namespace kcore::special::functions
