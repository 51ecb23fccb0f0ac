#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "kcore/search/state_space.hpp"

namespace kcore {

struct Transition {
  StateId from = StateId::None;
  StateId to = StateId::None;
  uint32_t rewrite = 0;  // index into RuleSet::rewrites
};

struct SearchPlan {
  enum class Wanted : uint8_t {
    Final,  // the states with no next step, and those at `depth`
    All,
    OneStep,
    OneOrMoreSteps,
  };
  Wanted wanted = Wanted::Final;
  uint64_t depth = UINT64_MAX;  // in transitions
  bool keep_paths = false;
  bool keep_transitions = false;
  // It may merge steps only for Wanted::Final. A state that does not pass its filter is not wanted.
  SpacePlan space;
};

// Explores, breadth first, all that can follow the machine's present state. Equal states are visited once, and none is
// nearer to the start than one with a lower number.
class Search {
 public:
  // This and `run` throw what Machine::successors throws.
  Search(Machine& machine, SearchPlan plan);

  // Calls `found` once for each wanted state, until it gives false, and `progress` every few thousand states.
  Stop run(const std::function<bool(StateId)>& found, const std::function<void()>& progress = {});

  size_t state_count() const { return space_.size(); }
  uint64_t steps() const { return space_.steps(); }
  Term state(StateId id) { return space_.state(id); }
  // No path is shorter. It needs SearchPlan::keep_paths.
  std::vector<Transition> path_to(StateId id) const;
  // All that were taken, under SearchPlan::keep_transitions.
  const std::vector<Transition>& transitions() const { return transitions_; }

 private:
  struct Arrival {
    StateId from;
    uint32_t rewrite;
  };
  // False when `found` has had enough.
  bool expand(StateId id, const std::function<bool(StateId)>& found);

  Machine& machine_;
  SearchPlan plan_;
  StateSpace space_;  // its states are also the queue
  Table<StateId, Arrival> arrivals_;
  std::vector<Transition> transitions_;
  std::optional<Transition> return_to_start_;
};

// Like Machine::run, but takes one of the possible steps at random each time. A seed gives one schedule on any host.
Stop run_at_random(Machine& machine, uint64_t seed, uint64_t max_steps, uint64_t& steps_taken);

}  // namespace kcore
