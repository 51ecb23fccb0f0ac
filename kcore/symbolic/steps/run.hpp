// A run or a search that goes on from a state with unknown values. It follows each branch, the shortest first.
#pragma once

#include <functional>

#include "kcore/symbolic/engine.hpp"

namespace kcore::symbolic {

struct RunPlan {
  Executor::Rules taken = Executor::Rules::First;
  bool wants_all_states = false;  // and not only the last of each branch
  uint64_t least_depth = 0;       // of a state that is wanted
  uint64_t depth = UINT64_MAX;
  uint64_t max_steps = UINT64_MAX;  // on all branches together
};

struct RunEnd {
  Stop stop = Stop::Finished;
  uint64_t steps = 0;
  std::vector<Fault> faults;  // the first of each rule
};

// `found` gets each wanted state, and says whether to go on. Throws Unsupported, and whatever Machine does.
void run(Engine& engine, const State& start, const RunPlan& plan, const std::function<bool(const State&)>& found,
         RunEnd& end);

}  // namespace kcore::symbolic
