#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "kcore/machine/machine.hpp"
#include "kcore/search/store.hpp"

namespace kcore {

// States are numbered as they are found, so none is nearer to the start than an earlier one.
enum class StateId : uint32_t { Start, None = UINT32_MAX };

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
  uint64_t depth = UINT64_MAX;
  uint64_t max_steps = UINT64_MAX;
  bool keep_transitions = false;
  // See search/shortcuts.hpp. If given, one transition may stand for many steps, so it is only for Wanted::Final.
  std::vector<bool> private_rewrites;
  // If given, the states are those at which only choices are left, and `depth` counts choices. It must outlive the
  // search.
  const Choices* choices = nullptr;
};

// Explores, breadth first, all that can follow the machine's present state. Equal states are visited once.
class Search {
 public:
  Search(Machine& machine, SearchPlan plan);

  // Calls `found` once for each wanted state, until it gives false, and `progress` every few thousand states.
  // Throws what Machine::successors throws.
  Stop run(const std::function<bool(StateId)>& found, const std::function<void()>& progress = {});

  size_t state_count() const { return states_.size(); }
  uint64_t steps() const { return steps_; }
  const Term& state(StateId id) const { return states_[index_of(id)]; }
  // No path is shorter.
  std::vector<Transition> path_to(StateId id) const;
  // All that were taken, under SearchPlan::keep_transitions.
  const std::vector<Transition>& transitions() const { return transitions_; }

 private:
  struct Arrival {
    StateId from;
    uint32_t rewrite;
  };
  Term at_next_choice(Term state);
  // False when `found` has had enough.
  bool expand(StateId id, const std::function<bool(StateId)>& found);

  Machine& machine_;
  SearchPlan plan_;
  SearchStore store_;
  TermIndex states_;  // also the queue
  Table<StateId, Arrival> arrivals_;
  std::vector<Transition> transitions_;
  std::optional<Transition> return_to_start_;
  uint64_t steps_ = 0;
};

// Like Machine::run, but takes one of the possible steps at random each time. A seed gives one schedule on any host.
Stop run_at_random(Machine& machine, uint64_t seed, uint64_t max_steps, uint64_t& steps_taken);

}  // namespace kcore
