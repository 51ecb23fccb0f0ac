// Every step that a state can take.
#include "kcore/machine/parts.hpp"
#include "kcore/search/choices.hpp"

namespace kcore {
namespace {

// Holds the steps that were found, each with its thread still in focus.
class Branching {
 public:
  struct Taken {
    Slots slots;
    Successor successor;  // without its state
  };

  // If there are `events`, they get one for each step that at_any_focus gives.
  Branching(Machine::Parts& parts, std::vector<StepEvent>* events) : parts_(parts), events_(events) {}

  std::vector<Taken> at_any_focus() {
    const auto at = [this](const Slots& focus) { return parts_.slots = focus, enumerate(); };
    while (!parts_.slots.for_each_focus(at)) start_over();
    return std::exchange(taken_, {});
  }

 private:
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

  Machine::Parts& parts_;
  std::vector<StepEvent>* events_;
  std::vector<Taken> taken_;
  int best_ = INT32_MAX;
};

}  // namespace

std::vector<Successor> Machine::successors(const Term& state, const Choices* choices) {
  return successors(state, choices, nullptr);
}

std::vector<Successor> Machine::successors(const Term& state, std::vector<StepEvent>& events) {
  return successors(state, nullptr, &events);
}

std::vector<Successor> Machine::successors(const Term& state, const Choices* choices, std::vector<StepEvent>* events) {
  Parts& parts = *parts_;
  set_state(state);
  const Parts::SlotRestorer restorer(parts.slots);
  Branching branching(parts, events);
  std::vector<Branching::Taken> taken = branching.at_any_focus();
  std::vector<Successor> successors;
  successors.reserve(taken.size());
  for (auto& [slots, successor] : taken) {
    if (parts.options.profile) ++parts.rewrite_counts[successor.rewrite];
    const SlotId k = parts.rules.layout.k;
    if (choices != nullptr && choices->supercools(successor.rewrite) && k != SlotId::None && slots[k]) {
      slots[k] = choices->supercooled(std::move(slots[k]));
    }
    successor.state = slots.take_state();
    successors.push_back(std::move(successor));
  }
  return successors;
}

void Machine::take(const Successor& successor) {
  set_state(successor.state);
  ++parts_->steps;
  if (!successor.output.empty()) parts_->context.console.write(successor.output);
  if (!successor.error_output.empty()) parts_->context.console.write_error(successor.error_output);
}

}  // namespace kcore
