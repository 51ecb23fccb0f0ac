#include "kcore/machine/turns.hpp"

#include <algorithm>

namespace kcore {
namespace {

// A lone thread still pauses, for the rules that see all threads.
constexpr uint64_t kStepsInALoneTurn = 1'000'000;
// Where many threads wait, the others' turns grow to pay for visiting them. A visit takes as long as several hundred
// specialised steps.
constexpr uint64_t kStepsForAnIdleTurn = 1'000;

// Instances come in the order of their hashes, so with many of them each step into one would wait for memory.
void prefetch_next(const std::vector<Term>& waiting) {
  constexpr unsigned kLevels = 4;
  if (waiting.size() <= kLevels) return;
  for (unsigned depth = 0; depth < kLevels; ++depth) prefetch(waiting[waiting.size() - 1 - kLevels + depth], depth);
}

}  // namespace

void Turns::share_with_others(const Slots& slots) {
  if (!slots.is_alone()) steps_left_ = std::min(steps_left_, steps_in_a_turn_);
}

void Turns::forget_focus(Slots& slots) {
  slots.discard_focus();
  waiting_.pop_back();
  in_turn_ = false;
  steps_left_ = 0;
}

bool Turns::end_round() {
  const uint64_t full = std::exchange(full_turns_, 0);
  const uint64_t idle = std::exchange(turns_, 0) - full;
  steps_in_a_turn_ = std::max(kStepsInATurn, kStepsForAnIdleTurn * idle / std::max<uint64_t>(full, 1));
  return std::exchange(round_has_steps_, false);
}

bool Turns::begin_next(Slots& slots) {
  if (std::exchange(in_turn_, false)) {
    waiting_.pop_back();
    if (slots.depth() > 0) slots.unfocus();
  }
  if (waiting_.empty() && turns_ > 0 && !end_round()) return false;
  while (true) {
    if (waiting_.size() == slots.depth()) {
      waiting_.push_back(slots.instance_keys());
      std::ranges::reverse(waiting_.back());
    }
    if (waiting_.back().empty()) break;
    prefetch_next(waiting_.back());
    const Term key = std::move(waiting_.back().back());
    waiting_.back().pop_back();
    slots.focus(key);
  }
  in_turn_ = true;
  ++turns_;
  steps_left_ = slots.is_alone() ? kStepsInALoneTurn : steps_in_a_turn_;
  return true;
}

}  // namespace kcore
