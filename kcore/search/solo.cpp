#include "kcore/search/solo.hpp"

#include <algorithm>

#include "kcore/search/sole_steps.hpp"

namespace kcore {
namespace {

// A stretch that may be a loop is sampled: after each step at first, and later seldom enough for compiled code to pay.
constexpr uint32_t kStepsBeforeSampling = 32;
constexpr uint32_t kStepsSampledSingly = 512;
constexpr uint32_t kStepsBetweenSamples = 1024;
// A long stretch ends at one sample in so many, chosen by its hash. So all stretches on a long loop end alike.
constexpr uint32_t kSamplesInAStretch = 1024;
// A thread that never does anything else must still let the search see the others.
constexpr uint32_t kMostStepsOfAStretch = 1 << 22;

}  // namespace

Solo::Solo(Machine::Parts& parts, std::span<const Query* const> propositions, bool is_fair)
    : parts_(parts),
      observers_(parts, propositions),
      is_fair_(is_fair),
      reach_(find_reach_of_rewrites(parts.code.definition(), parts.rules)),
      after_(parts.slots) {
  const unsigned depth = parts.rules.layout.levels.size();
  std::vector<const Clause*> clauses = parts.code.rewrites(depth, Function::Kind::Enumerate).clauses;
  std::erase_if(clauses, [this](const Clause* clause) { return reach_[clause->number] == Reach::Shared; });
  for (const Clause* clause : clauses) rivals_.push_back(clause->number);
  enumeration_ = &parts.code.add_function({.kind = Function::Kind::Enumerate, .clauses = std::move(clauses)});
}

uint32_t Solo::run() {
  uint32_t steps = 0;
  while (steps < kStepsBeforeSampling && take_step()) ++steps;
  return steps < kStepsBeforeSampling ? steps : run_on(steps);
}

// Brent's way to find a loop. It then goes back to the loop's sample of the least hash, wherever it came in.
uint32_t Solo::run_on(uint32_t steps) {
  Sample mark = sample_at(steps);
  Sample least = mark;
  uint32_t samples_to_next_mark = 1;
  for (uint32_t samples = 1; steps < kMostStepsOfAStretch; ++samples) {
    const uint32_t wanted = steps < kStepsSampledSingly ? 1 : kStepsBetweenSamples;
    const uint32_t taken = take_steps(wanted);
    steps += taken;
    if (taken < wanted) break;
    const Sample sample = sample_at(steps);
    if (wanted > 1 && sample.hash % kSamplesInAStretch == 0) break;
    // A profile has counted the steps, so they cannot be taken back.
    if (sample.hash == mark.hash && sample.slots == mark.slots) {
      if (parts_.options.profile) break;
      parts_.slots = least.slots;
      return least.steps;
    }
    if (sample.hash < least.hash) least = sample;
    if (samples < samples_to_next_mark && steps != kStepsSampledSingly) continue;
    mark = least = sample;
    samples_to_next_mark = steps == kStepsSampledSingly ? 1 : 2 * samples;
    samples = 0;
  }
  return steps;
}

Solo::Sample Solo::sample_at(uint32_t steps) const {
  uint32_t hash = 0;
  for (uint32_t slot = 0; slot < parts_.slots.size(); ++slot) hash = 31 * hash + hash_of(parts_.slots[SlotId{slot}]);
  return {parts_.slots, hash, steps};
}

uint32_t Solo::take_steps(uint32_t most) {
  uint32_t steps = 0;
  while (steps < most) {
    if (most > 1) steps += take_compiled_steps(most - steps);
    if (steps == most || !take_step()) break;
    ++steps;
  }
  return steps;
}

uint32_t Solo::take_compiled_steps(uint32_t most) {
  if (sole_steps_ == nullptr) {
    sole_steps_ = &compile_sole_steps(parts_, rivals_, [this](size_t rewrite) {
      return reach_[rewrite] == Reach::Private && !observers_.may_notice(parts_.rules.rewrites[rewrite]);
    });
  }
  const uint64_t before = parts_.steps;
  parts_.turns.grant(most);
  parts_.take_turn(*sole_steps_, before + most);
  if (parts_.context.host.is_interrupted()) throw Interrupted();
  return parts_.steps - before;
}

bool Solo::take_step() {
  const Clause* only = nullptr;
  bool has_choice = false;
  int priority = INT32_MAX;
  const auto keep = [&](const Clause& clause) {
    has_choice = only != nullptr;
    if (has_choice) return false;
    only = &clause;
    priority = clause.priority;
    after_ = parts_.slots;
    for (const Clause::SlotPattern& write : clause.writes)
      after_[write.slot] = std::move(parts_.written[index_of(write.slot)]);
    return true;
  };
  const bool is_known = parts_.enumerate(*enumeration_, priority, keep, Machine::Parts::Input::Refuse);
  if (!is_known || only == nullptr || has_choice || reach_[only->number] != Reach::Private) return false;
  if (only->needs_machine) parts_.streams.flush(after_);
  if (observers_.may_notice(parts_.rules.rewrites[only->number], parts_.slots, after_)) return false;
  if (parts_.options.profile) ++parts_.rewrite_counts[only->number];
  std::swap_ranges(after_.data(), after_.data() + after_.size(), parts_.slots.data());
  after_.clear(0);
  return true;
}

}  // namespace kcore
