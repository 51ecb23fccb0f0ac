#pragma once

#include "krun/tools/run/outcome.hpp"

namespace krun {

// Whether the options ask for nothing that only a concrete run has.
bool can_run_symbolically(const Options& options);

// For a run or a search that has thrown kcore::NeedsSymbolicRun. A run goes on from the step that threw, and a search
// begins again. It gives the reason for stopping; Finished also stands for the depth.
kcore::Stop run_symbolically(Session& session, Outcome& outcome);

}  // namespace krun
