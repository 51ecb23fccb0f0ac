// Every step that a state can take.
#include "kcore/machine/parts.hpp"
#include "kcore/search/store.hpp"

namespace kcore {

// Holds the steps that were found, each with its thread still in focus.
class Machine::Branching {
 public:
  struct Taken {
    Slots slots;
    Successor successor;  // without its state
  };

  // If there are `events`, they get one for each step that at_any_focus gives.
  Branching(Parts& parts, std::vector<StepEvent>* events) : parts_(parts), events_(events) {}

  std::vector<Taken> at_any_focus() {
    const auto at = [this](const Slots& focus) { return parts_.slots = focus, enumerate(); };
    while (!parts_.slots.for_each_focus(at)) start_over();
    return std::exchange(taken_, {});
  }

  // Gives the number of steps. `slots` must have every level in focus.
  uint32_t take_private_steps(Slots& slots, SearchStore& store) {
    if (slots.depth() == 0) return run_privately(slots, store);
    const Term start = slots.take_focus(&store.cells);
    auto known = store.stretches.find(start.word());
    if (known == store.stretches.end() || parts_.options.profile) {
      Slots alone = slots;
      alone.set_focus(start);
      const uint32_t steps = run_privately(alone, store);
      const SearchStore::Stretch stretch{alone.take_focus(&store.cells), steps};
      known = store.stretches.insert_or_assign(start.word(), stretch).first;
    }
    slots.add_instance(known->second.end);
    return known->second.steps;
  }

 private:
  // A thread that never does anything else must still let the search see the others.
  static constexpr uint32_t kMaxPrivateSteps = 1000;

  uint32_t run_privately(Slots& slots, const SearchStore& store) {
    uint32_t steps = 0;
    for (; steps < kMaxPrivateSteps; ++steps) {
      parts_.slots = slots;
      do {
        start_over();
      } while (!enumerate());
      if (taken_.size() != 1 || !store.private_rewrites[taken_[0].successor.rewrite]) break;
      if (parts_.options.profile) ++parts_.rewrite_counts[taken_[0].successor.rewrite];
      slots = taken_[0].slots;
    }
    return steps;
  }

  bool enumerate() {
    const Function& rewrites = events_ != nullptr
                                   ? parts_.reporting_rewrites(Function::Kind::Enumerate)
                                   : parts_.code.rewrites(parts_.slots.depth(), Function::Kind::Enumerate);
    return parts_.enumerate(rewrites, best_, [this](const Clause& clause) { return keep(clause), true; });
  }

  void keep(const Clause& clause) {
    if (clause.priority < best_) start_over();
    best_ = clause.priority;
    if (taken_.empty()) taken_.reserve(kUsualChoices);
    auto& [after, successor] = taken_.emplace_back(Taken{parts_.slots, {.rewrite = clause.number}});
    for (const Clause::SlotPattern& write : clause.writes) {
      after[write.slot] = std::move(parts_.written[index_of(write.slot)]);
    }
    if (clause.needs_machine) parts_.streams.flush(after, &successor);
    if (parts_.rules.rewrites[clause.number].removes_focus) after.discard_focus();
    if (events_ != nullptr)
      events_->push_back(parts_.describe_step(clause, parts_.take_bindings(clause), parts_.slots, after));
  }

  void start_over() {
    taken_.clear();
    if (events_ != nullptr) events_->clear();
    best_ = INT32_MAX;
  }

  static constexpr size_t kUsualChoices = 6;

  Parts& parts_;
  std::vector<StepEvent>* events_;
  std::vector<Taken> taken_;
  int best_ = INT32_MAX;
};

std::vector<Successor> Machine::successors(const Term& state, SearchStore* store) {
  return successors(state, store, nullptr);
}

std::vector<Successor> Machine::successors(const Term& state, std::vector<StepEvent>& events) {
  return successors(state, nullptr, &events);
}

std::vector<Successor> Machine::successors(const Term& state, SearchStore* store, std::vector<StepEvent>* events) {
  Parts& parts = *parts_;
  set_state(state);
  const Parts::SlotRestorer restorer(parts.slots);
  Branching branching(parts, events);
  std::vector<Branching::Taken> taken = branching.at_any_focus();
  const bool takes_shortcuts = store != nullptr && !store->private_rewrites.empty();
  const Choices* choices = store != nullptr ? store->choices : nullptr;
  std::vector<Successor> successors;
  successors.reserve(taken.size());
  for (auto& [slots, successor] : taken) {
    if (parts.options.profile) ++parts.rewrite_counts[successor.rewrite];
    const SlotId k = parts.rules.layout.k;
    if (choices != nullptr && choices->supercools(successor.rewrite) && k != SlotId::None && slots[k]) {
      slots[k] = choices->supercooled(std::move(slots[k]));
    }
    if (takes_shortcuts && slots.depth() == parts.rules.layout.levels.size()) {
      successor.steps += branching.take_private_steps(slots, *store);
    }
    successor.state = slots.take_state(store != nullptr ? &store->cells : nullptr);
    successors.push_back(std::move(successor));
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
