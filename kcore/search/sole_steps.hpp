// The engines take the first rule that applies, and cannot tell whether it was the only one. A search needs to know.
// So this puts clauses in front of the rules that match wherever there might be a choice, and end the turn there.
#pragma once

#include <span>

#include "kcore/machine/parts.hpp"

namespace kcore {

// A Step function for Machine::Parts::take_turn. It takes a step of an `allowed` rewrite where no other of the `rivals`
// applies as well. The rivals include the allowed ones; both are indices into RuleSet::rewrites.
const Function& compile_sole_steps(Machine::Parts& parts, std::span<const size_t> rivals,
                                   const std::function<bool(size_t)>& allowed);

}  // namespace kcore
