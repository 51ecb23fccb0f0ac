#include "kcore/machine/turns.hpp"

#include <algorithm>

namespace kcore {
namespace {

// Long enough that moving the focus costs little. A lone thread still pauses, for the rules that see all threads.
constexpr uint64_t kStepsInATurn = 10'000;
constexpr uint64_t kStepsInALoneTurn = 1'000'000;

}  // namespace

void Turns::share_with_others(const Slots& slots) {
  if (!slots.is_alone()) steps_left_ = std::min(steps_left_, kStepsInATurn);
}

void Turns::forget_focus(Slots& slots) {
  slots.discard_focus();
  waiting_.pop_back();
  in_turn_ = false;
  steps_left_ = 0;
}

bool Turns::begin_next(Slots& slots) {
  if (std::exchange(in_turn_, false)) {
    waiting_.pop_back();
    if (slots.depth() > 0) slots.unfocus();
  }
  if (waiting_.empty() && !std::exchange(round_has_steps_, false)) {
    round_has_steps_ = true;
    return false;
  }
  while (true) {
    if (waiting_.size() == slots.depth()) {
      waiting_.push_back(slots.instance_keys());
      std::ranges::reverse(waiting_.back());
    }
    if (waiting_.back().empty()) break;
    const Term key = std::move(waiting_.back().back());
    waiting_.back().pop_back();
    slots.focus(key);
  }
  in_turn_ = true;
  steps_left_ = slots.is_alone() ? kStepsInALoneTurn : kStepsInATurn;
  return true;
}

}  // namespace kcore
