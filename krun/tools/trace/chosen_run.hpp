// A run for a stepper that can ask for another: it lists the steps that were possible, and takes those that were
// chosen.
#pragma once

#include <map>
#include <string>

#include "krun/session/session.hpp"

namespace krun {

// By the number of a step, from 1: the index of the choice to take there. One that is not offered is passed over.
using Picks = std::map<uint64_t, size_t>;

// Starts the machine, and gives what RunRecord::finish does. If the Host is interrupted, the record ends there.
std::string record_chosen_run(Session& session, const Picks& picks, uint64_t max_steps);

}  // namespace krun
