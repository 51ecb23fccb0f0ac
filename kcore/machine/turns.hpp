// Whose turn it is. A round gives one turn to each instance that existed when its level was reached, innermost first,
// and then one to the rules that need the level out of focus. A run has finished when a whole round took no step.
#pragma once

#include <utility>
#include <vector>

#include "kcore/machine/slots.hpp"

namespace kcore {

class Turns {
 public:
  // How many more steps the focus may take.
  uint64_t steps_left() const { return steps_left_; }
  void count_steps(uint64_t steps) {
    steps_left_ -= steps;
    round_has_steps_ |= steps > 0;
    full_turns_ += steps > 0 && steps_left_ == 0;
  }
  void end_turn() { steps_left_ = 0; }
  // A turn outside any round, for a search, which chooses the focus itself.
  void grant(uint64_t steps) { steps_left_ = steps; }
  // After a step that may have given a lone thread company.
  void share_with_others(const Slots& slots);
  // After a step that removed the focus.
  void forget_focus(Slots& slots);
  // Moves the focus on. False if no rule applies anywhere.
  bool begin_next(Slots& slots);

 private:
  // Long enough that moving the focus costs little.
  static constexpr uint64_t kStepsInATurn = 10'000;

  // False if no step was taken in it.
  bool end_round();

  // For each level down to the focus's own: the keys of the instances that are still to come, last first.
  std::vector<std::vector<Term>> waiting_;
  uint64_t steps_left_ = 0;
  bool in_turn_ = false;
  // Of this round.
  bool round_has_steps_ = false;
  uint64_t turns_ = 0;
  uint64_t full_turns_ = 0;  // those that used all their steps
  uint64_t steps_in_a_turn_ = kStepsInATurn;
};

}  // namespace kcore
