#pragma once

#include "kcore/special/block.hpp"

namespace kcore::special {

// Fills Block::is_kept, and removes the loads that nothing uses. `end` is the time after the last step.
void remove_dead_code(Block& block, Time end);

}  // namespace kcore::special
