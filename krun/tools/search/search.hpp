// --search, --pattern and --seed.
#pragma once

#include <string>
#include <vector>

#include "krun/session/session.hpp"

namespace krun {

struct SearchOutcome {
  std::string text;                         // the solutions as Options::output asks, with a final newline
  std::vector<kcore::Term> configurations;  // of the solutions
  std::vector<Answer> answers;              // under --pattern
  uint64_t steps = 0;
  kcore::Stop stop = kcore::Stop::Finished;  // StepLimit is for Limits::steps, not for --depth or --bound
};

// Searches from a started machine, whose MachineOptions::io is off unless the user turned it on.
SearchOutcome run_search(Session& session);
// --pattern without a search.
SearchOutcome match_pattern(Session& session, const kcore::Term& configuration);

// Stands in for Machine::run on a started machine, under --seed.
kcore::Stop run_seeded(Session& session, uint64_t max_steps, uint64_t& steps_taken);

}  // namespace krun
