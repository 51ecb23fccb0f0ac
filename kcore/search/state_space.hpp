// The states that can follow the machine's present one, and the steps between them, found as they are asked for.
#pragma once

#include <memory>
#include <vector>

#include "kcore/machine/machine.hpp"

namespace kcore {

// States are numbered as they are found.
enum class StateId : uint32_t { Start, None = UINT32_MAX };

// What it points to must outlive the space.
struct SpacePlan {
  // One transition may stand for a step and the stretch after it; see solo.hpp. Every final state is still reached, and
  // every run of the propositions' values, apart from how long each lasts.
  bool merges_steps = false;
  bool is_fair = false;   // merging must also keep which runs are fair
  bool is_plain = false;  // ask Machine::successors and Machine::match about each state, and merge nothing
  std::vector<const Query*> propositions;
  // Like a proposition, but nothing is kept for it to see.
  const Query* filter = nullptr;
  // If given, the states are those at which only choices are left.
  const Choices* choices = nullptr;
  uint64_t max_steps = UINT64_MAX;
};

struct Arc {
  StateId to;
  uint32_t rewrite;  // of its first step; an index into RuleSet::rewrites
  uint32_t steps;
};

// What looks at a state may throw what Machine::successors throws.
class StateSpace {
 public:
  // The machine is left at its present state when the space goes, and may be at any other until then.
  StateSpace(Machine& machine, SpacePlan plan);
  ~StateSpace();

  size_t size() const;
  // Of the arcs that have been found, each counted once.
  uint64_t steps() const;
  bool is_over_step_limit() const;
  bool has_merged_steps() const;

  // They last until the next call. A state that is new to the space has a greater number than all before it.
  const std::vector<Arc>& arcs_from(StateId id);
  bool has_given_arcs_from(StateId id) const;
  // As Machine::state gives it.
  Term state(StateId id);
  // A bit for each proposition.
  uint64_t truths_at(StateId id);
  bool passes_filter(StateId id);

 private:
  class Inside;
  std::unique_ptr<Inside> inside_;
};

}  // namespace kcore
