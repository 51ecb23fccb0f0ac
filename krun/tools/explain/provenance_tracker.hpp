// Follows a run step by step, and knows for each item in a <k> cell where in the program it comes from. The machine
// keeps no such record, so that only those who ask pay for it.
#pragma once

#include <unordered_map>
#include <vector>

#include "krun/tools/explain/computations.hpp"
#include "krun/tools/explain/program_map.hpp"

namespace krun {

class ProvenanceTracker {
 public:
  ProvenanceTracker(const Language& language, const ProgramMap& map) : language_(language), map_(map) {}

  // Forgets the past. A run can be joined at any step, but less is known of items that were there already.
  void start(const kcore::Term& configuration);
  void step(const kcore::StepEvent& event);
  // A step may cost as much as there are threads. So that explaining stays in step with the state, this gives fewer
  // than `wanted` if there are many.
  uint64_t affordable_steps(const kcore::Term& configuration, uint64_t wanted) const;

  // Of an item in one of the present computations, counted from the top.
  Provenance of(const kcore::Term& computation, size_t item = 0) const;
  // Of the top of the computation that changed last. Of several, that of the thread that took the step counts.
  const Provenance& latest() const { return latest_; }

 private:
  struct Thread {
    kcore::Term computation;
    std::vector<Provenance> known;  // for some of the topmost items; the top is last
  };

  Provenance of(const Thread& thread, size_t item, const kcore::Term& term) const;
  Thread take(const kcore::Term& computation);
  void add(Thread thread, const kcore::Term& computation, const kcore::Origin& rule);
  void advance(Thread& thread, const kcore::Term& computation, const kcore::Origin& rule) const;
  Provenance derive(const kcore::Term& item, const kcore::Term& source, const Provenance& of_source,
                    const kcore::Origin& rule) const;

  const Language& language_;
  const ProgramMap& map_;
  std::unordered_multimap<kcore::Term, Thread, kcore::TermHash> threads_;  // by their computations
  Provenance latest_;
};

}  // namespace krun
