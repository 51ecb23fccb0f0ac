// --debug
#pragma once

#include "krun/session/session.hpp"

namespace krun {

// Stands in for Machine::run on a started machine, and takes its commands from the user.
kcore::Stop run_debugger(Session& session, uint64_t max_steps);

}  // namespace krun
