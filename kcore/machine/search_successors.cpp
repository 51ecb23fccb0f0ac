// Every step that a state can take.
#include "kcore/machine/parts.hpp"

namespace kcore {
namespace {

// A thread that never does anything else must still let the search see the others.
constexpr uint32_t kMaxPrivateSteps = 1000;

// A step that has been taken, with its thread still in focus.
struct Taken {
  Slots slots;
  Successor successor;  // without its state
};

}  // namespace

std::vector<Successor> Machine::successors(const Term& state, const std::vector<bool>& private_rewrites) {
  Parts& parts = *parts_;
  set_state(state);
  const Parts::Detour detour(parts.slots);
  std::vector<Taken> taken;
  int best = INT32_MAX;
  const std::function<bool(const Clause&)> keep = [&](const Clause& clause) {
    if (clause.priority < std::exchange(best, clause.priority)) taken.clear();
    auto& [after, successor] = taken.emplace_back(Taken{parts.slots, {.rewrite = clause.number}});
    for (const Clause::SlotPattern& write : clause.writes)
      after[write.slot] = std::move(parts.written[index_of(write.slot)]);
    if (clause.needs_machine) parts.streams.flush(after, &successor);
    if (parts.rules.rewrites[clause.number].removes_focus) after.discard_focus();
    return true;
  };
  const auto enumerate = [&] {
    return parts.enumerate(parts.code.rewrites(parts.slots.depth(), Function::Kind::Enumerate), best, keep);
  };
  const auto start_over = [&] {
    taken.clear();
    best = INT32_MAX;
  };
  while (!parts.slots.for_each_focus([&](const Slots& focus) { return parts.slots = focus, enumerate(); }))
    start_over();

  std::vector<Successor> successors;
  successors.reserve(taken.size());
  for (Taken& first : std::exchange(taken, {})) {
    Successor& successor = successors.emplace_back(std::move(first.successor));
    if (parts.options.profile) ++parts.rewrite_counts[successor.rewrite];
    parts.slots = first.slots;
    for (; !private_rewrites.empty() && successor.steps < kMaxPrivateSteps; ++successor.steps) {
      do {
        start_over();
      } while (!enumerate());
      if (taken.size() != 1 || !private_rewrites[taken[0].successor.rewrite]) break;
      if (parts.options.profile) ++parts.rewrite_counts[taken[0].successor.rewrite];
      parts.slots = taken[0].slots;
    }
    successor.state = parts.slots.take_state();
  }
  return successors;
}

void Machine::take(const Successor& successor) {
  set_state(successor.state);
  parts_->steps += successor.steps;
  if (!successor.output.empty()) parts_->context.console.write(successor.output);
  if (!successor.error_output.empty()) parts_->context.console.write_error(successor.error_output);
}

}  // namespace kcore
