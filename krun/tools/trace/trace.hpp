// --trace and --trace-html
#pragma once

#include "krun/session/session.hpp"

namespace krun {

// Stands in for Machine::run on a started machine.
kcore::Stop run_traced(Session& session, uint64_t max_steps);

}  // namespace krun
