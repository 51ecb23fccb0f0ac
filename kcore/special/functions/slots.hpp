// The instructions that read and write the configuration, for a Step function.
#pragma once

#include "kcore/special/functions/path.hpp"

namespace kcore::special::functions {

// A local with one use, which the slot lends. Any function may read a slot.
LocalId compile_load_slot(Path& path, uint32_t slot);
// The function takes over the slot's reference, and leaves it empty.
void take_slot(Path& path, uint32_t slot);
void compile_set_slot(Path& path, uint32_t slot, LocalId content);
// Goes on to the next step of the batch, or returns the instruction.
void compile_done(Path& path, const Instruction& done);

}  // namespace kcore::special::functions
