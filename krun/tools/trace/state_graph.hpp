// All that a program can do, if that is little enough to draw.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "krun/session/session.hpp"

namespace krun {

struct StateGraph {
  static constexpr size_t kMostStates = 2'000;
  static constexpr size_t kMostSteps = 20'000;

  struct Step {
    kcore::StepEvent event;
    std::string output;
  };
  // One step, and then those that its thread takes on its own; see kcore/search/shortcuts.hpp.
  struct Edge {
    size_t to = 0;
    std::vector<Step> steps;
  };
  // Paths that have written different things do not meet.
  struct State {
    kcore::Term term;
    std::string output;
    std::vector<Edge> edges;
    bool is_stuck = false;
  };

  kcore::Term first_configuration;
  std::vector<State> states;  // breadth first, from the start
};

// It searches on a machine of its own, with the input that the session's run has read. There is no graph if the program
// never has a choice, if there are too many states, or if some path has a fault or needs the outside world.
std::optional<StateGraph> explore_states(Session& session);

}  // namespace krun
