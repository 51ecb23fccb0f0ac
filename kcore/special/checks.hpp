// The invariants of the specialiser. Only a build with assertions, such as the sanitized one, checks them.
#pragma once

#include <span>

#include "kcore/special/block.hpp"

namespace kcore::special {

// Registers are assigned once and before their use, no guard or load follows a store, and the jump counts the steps
// that the first guard asked for.
void assert_well_formed(const Block& block);

// No node near these terms has fewer references than it has holders among them. One too many shows as a leak.
void assert_reference_counts(std::span<const Word> roots);

}  // namespace kcore::special
