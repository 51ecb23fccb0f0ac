#pragma once

#include "kcore/special/runtime.hpp"

namespace kcore::special {

// The terms that a block's values stand for, now that it has been left through this exit.
class ExitState {
 public:
  ExitState(Runtime& runtime, const Exit& exit)
      : runtime_(runtime), values_(exit.block->values), snapshot_(exit.block->snapshots[exit.snapshot]) {}

  const Values& values() const { return values_; }
  const Snapshot& snapshot() const { return snapshot_; }
  bool holds(Time since) const { return since < snapshot_.time; }
  // Borrowed from the machine, or from this.
  Word word_of(ValueId id);
  // Hands the machine back to the plain engine.
  void write_slots();

 private:
  Runtime& runtime_;
  const Values& values_;
  const Snapshot& snapshot_;
  boost::container::small_vector<std::pair<ValueId, Term>, 16> built_;
};

}  // namespace kcore::special
