// Where the terms of a run that has stopped come from. It runs the program again, and follows the last steps.
#pragma once

#include <optional>

#include "krun/tools/explain/provenance_tracker.hpp"

namespace krun {

class Replay {
 public:
  // `configuration` is the one that the run came to; no term if it broke off in a step.
  Replay(Session& session, const kcore::Term& configuration);

  // Of the top of a computation. Where the run could not be repeated, this is the place that fits best.
  Provenance of(const kcore::Term& computation) const;
  // After the last whole step. No term if that is not known.
  const kcore::Term& configuration() const { return configuration_; }
  const std::vector<kcore::Machine::View>& views() const { return views_; }

 private:
  bool repeat_run(Session& session);

  const Language& language_;
  ProgramMap map_;
  ProvenanceTracker tracker_;
  bool has_followed_ = false;
  kcore::Term configuration_;
  std::vector<kcore::Machine::View> views_;
};

}  // namespace krun
