// --verify-steps: checks the decision trees against the reference matcher.
#pragma once

#include "krun/session/session.hpp"

namespace krun {

// Stands in for Machine::run on a started machine. Throws kcore::Error at the first step on which the two disagree.
kcore::Stop run_verified(Session& session, uint64_t max_steps);

}  // namespace krun
