// The contents of <k> cells, and how a step changes them.
#pragma once

#include <vector>

#include "krun/session/session.hpp"

namespace krun {

// Hashes are cached, so comparing each step's terms with the last one's costs only what has changed.
inline bool are_equal(const kcore::Term& a, const kcore::Term& b) { return hash_of(a) == hash_of(b) && a == b; }

std::vector<kcore::Term> computations_in(const kcore::Definition& definition, const kcore::Term& configuration);
// Those that hold anything but nothing or one result.
std::vector<kcore::Term> unfinished_computations(Session& session);

// The computations that a step took away and made.
struct ComputationChanges {
  std::optional<kcore::StepEvent::SlotChange> own;  // that of the thread that took the step
  // Those of other threads, which the rule reached through their collection, and of threads that came or went.
  std::vector<kcore::Term> removed;
  std::vector<kcore::Term> added;
};

ComputationChanges computation_changes(const Language& language, const kcore::StepEvent& step);

// Takes what both lists hold out of both, as often as both hold it.
void remove_common(std::vector<kcore::Term>& one, std::vector<kcore::Term>& other);

// At most `count`, from the top.
std::vector<kcore::Term> top_items(const kcore::Term& computation, size_t count);

// The items above the part that two computations share, from the top.
struct TopChange {
  std::vector<kcore::Term> removed;
  std::vector<kcore::Term> added;
  bool has_rest = false;
};

// Takes time for what changed, not for what lies below.
TopChange top_change(const kcore::Term& before, const kcore::Term& after);

}  // namespace krun
