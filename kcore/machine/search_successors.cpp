#include "kcore/machine/parts.hpp"

namespace kcore {

std::vector<Successor> Machine::successors(const Term& state, const std::vector<bool>& /*private_rewrites*/) {
  Parts& parts = *parts_;
  set_state(state);
  const Parts::Detour detour(parts.slots);
  std::vector<Successor> successors;
  int best = INT32_MAX;
  const std::function<bool(const Clause&)> add = [&](const Clause& clause) {
    if (clause.priority < std::exchange(best, clause.priority)) successors.clear();
    Slots after = parts.slots;
    for (const Clause::SlotPattern& write : clause.writes)
      after[write.slot] = std::move(parts.written[index_of(write.slot)]);
    if (clause.needs_machine) parts.streams.flush(after);
    if (parts.rules.rewrites[clause.number].removes_focus) after.discard_focus();
    successors.push_back({after.take_state(), clause.number});
    return true;
  };
  const auto visit = [&](const Slots& focus) {
    parts.slots = focus;
    return parts.enumerate(parts.code.rewrites(focus.depth(), Function::Kind::Enumerate), best, add);
  };
  while (!parts.slots.for_each_focus(visit)) {
    successors.clear();
    best = INT32_MAX;
  }
  return successors;
}

}  // namespace kcore
