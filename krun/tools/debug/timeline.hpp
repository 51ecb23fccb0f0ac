// A run that can be moved through in both directions.
#pragma once

#include <deque>
#include <memory>

#include "krun/tools/explain/provenance_tracker.hpp"

namespace krun {

struct Moment {
  std::shared_ptr<const kcore::Checkpoint> checkpoint;
  uint64_t step = 0;
  const kcore::Origin* rule = nullptr;  // that led here
  kcore::Span place;                    // in the program, of what is at the top of <k>
  bool enters_term = false;             // the step has brought that term of the program to the top, to start on it
  std::shared_ptr<const kcore::StepEvent> event;  // of that rule
};

struct PossibleSteps {
  std::vector<kcore::Successor> successors;
  std::vector<kcore::StepEvent> events;  // one for each
};

// Steps that are taken again are only looked up, so nothing is read or written twice.
class Timeline {
 public:
  Timeline(Session& session, uint64_t max_steps);

  const Moment& now() const { return moments_[index_]; }
  // Each is false if it cannot move. If one throws, the present moment stays.
  bool forward();
  bool back();
  // What has been undone is forgotten.
  void choose(const kcore::Successor& successor, kcore::StepEvent event);
  PossibleSteps choices();

  // The machine, at the present moment.
  kcore::Machine& machine();
  // No term if that step is no longer kept.
  kcore::Term configuration_before();
  bool is_at_limit() const { return now().step >= max_steps_; }

 private:
  void record(kcore::StepEvent event);

  Session& session_;
  uint64_t max_steps_;
  ProgramMap map_;
  ProvenanceTracker tracker_;
  std::deque<Moment> moments_;
  size_t index_ = 0;
};

}  // namespace krun
