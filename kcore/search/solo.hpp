// A *stretch*: the steps that a thread takes for as long as each is its only choice, is private (see shortcuts.hpp),
// and is noticed by no proposition. A search need not keep the states on the way, nor let other threads move there.
#pragma once

#include "kcore/search/observers.hpp"
#include "kcore/search/shortcuts.hpp"

namespace kcore {

class Solo {
 public:
  // For a check of fair runs, a move must show whether its thread has changed on the way.
  Solo(Machine::Parts& parts, std::span<const Query* const> propositions, bool is_fair);

  bool may_hide_changes() const { return !is_fair_; }
  // From the machine's slots, which have every level in focus. Gives the number of steps. All engines stop alike.
  uint32_t run();

 private:
  struct Sample {
    Slots slots;
    uint32_t hash;
    uint32_t steps;
  };

  uint32_t run_on(uint32_t steps);
  Sample sample_at(uint32_t steps) const;
  // These give how many they took.
  uint32_t take_steps(uint32_t most);
  uint32_t take_compiled_steps(uint32_t most);
  bool take_step();

  Machine::Parts& parts_;
  Observers observers_;
  bool is_fair_;
  std::vector<Reach> reach_;
  std::vector<size_t> rivals_;  // the rewrites that are not shared
  const Function* enumeration_;
  const Function* sole_steps_ = nullptr;
  Slots after_;
};

}  // namespace kcore
