// --ltl
#pragma once

#include <string>

#include "kcore/search/temporal/model_check.hpp"
#include "krun/session/session.hpp"

namespace krun {

struct FormulaOutcome {
  std::optional<kcore::ModelCheck::Verdict> verdict;  // nothing if the check has thrown
  std::string text;                                   // the verdict and the counterexample, if there is either
  size_t states = 0;
  uint64_t steps = 0;
  kcore::Diagnostics remarks;
};

// From a started machine, whose MachineOptions::io is off. If it throws, `outcome` still says how far it got.
void check_formula(Session& session, FormulaOutcome& outcome);

}  // namespace krun
