// Every step that a state can take.
#include "kcore/machine/parts.hpp"

namespace kcore {
namespace {

// A thread that never does anything else must still let the search see the others.
constexpr uint32_t kMaxPrivateSteps = 1000;

// A step that has been taken, with its thread still in focus.
struct Taken {
  Slots slots;
  const Clause* clause;
};

}  // namespace

std::vector<Successor> Machine::successors(const Term& state, const std::vector<bool>& private_rewrites) {
  Parts& parts = *parts_;
  set_state(state);
  const Parts::Detour detour(parts.slots);
  std::vector<Taken> taken;
  int best = INT32_MAX;
  const std::function<bool(const Clause&)> take = [&](const Clause& clause) {
    if (clause.priority < std::exchange(best, clause.priority)) taken.clear();
    Slots& after = taken.emplace_back(Taken{parts.slots, &clause}).slots;
    for (const Clause::SlotPattern& write : clause.writes)
      after[write.slot] = std::move(parts.written[index_of(write.slot)]);
    if (clause.needs_machine) parts.streams.flush(after);
    if (parts.rules.rewrites[clause.number].removes_focus) after.discard_focus();
    return true;
  };
  const auto enumerate = [&] {
    return parts.enumerate(parts.code.rewrites(parts.slots.depth(), Function::Kind::Enumerate), best, take);
  };
  const auto start_over = [&] {
    taken.clear();
    best = INT32_MAX;
  };
  while (!parts.slots.for_each_focus([&](const Slots& focus) { return parts.slots = focus, enumerate(); }))
    start_over();

  std::vector<Successor> successors;
  successors.reserve(taken.size());
  for (const Taken& first : std::exchange(taken, {})) {
    parts.slots = first.slots;
    uint32_t steps = 1;
    for (; !private_rewrites.empty() && steps < kMaxPrivateSteps; ++steps) {
      do {
        start_over();
      } while (!enumerate());
      if (taken.size() != 1 || !private_rewrites[taken[0].clause->number]) break;
      parts.slots = taken[0].slots;
    }
    successors.push_back({parts.slots.take_state(), first.clause->number, steps});
  }
  return successors;
}

}  // namespace kcore
