#include "kcore/search/state_space.hpp"

#include <algorithm>
#include <optional>

#include "kcore/search/choices.hpp"
#include "kcore/search/move_finder.hpp"

namespace kcore {
namespace {

// The memo only saves time, so it may not take much more memory than the states do.
constexpr size_t kLeastMemoBytes = size_t{8} << 20;
constexpr size_t kMemoBytesForAState = 16;
constexpr size_t kMostMemoBytes = size_t{1} << 30;

bool may_merge(const RuleSet& rules, const SpacePlan& plan) {
  if (!plan.merges_steps || plan.is_plain || plan.choices != nullptr) return false;
  if (!plan.is_fair) return true;
  // A thread that waits for a rule of a better priority to finish is unable to move, and a stretch would hide that.
  // Without threads, a stretch would hide the changes of other repeated cells.
  const auto differ = [](const Rewrite& one, const Rewrite& next) { return one.priority != next.priority; };
  return !rules.layout.levels.empty() &&
         std::adjacent_find(rules.rewrites.begin(), rules.rewrites.end(), differ) == rules.rewrites.end();
}

}  // namespace

class StateSpace::Inside {
 public:
  struct Test {
    const Query* query = nullptr;
    std::vector<PriorityBand> bands;  // none if only Machine::match can tell
  };

  Inside(Machine& machine, SpacePlan given)
      : plan(std::move(given)),
        machine_(machine),
        parts_(machine.parts()),
        restorer_(parts_.slots),
        codec_(parts_.code.definition(), parts_.rules, parts_.slots),
        solo_(may_merge(parts_.rules, plan) ? std::make_unique<Solo>(parts_, plan.propositions, plan.is_fair)
                                            : nullptr),
        finder_(parts_, codec_, solo_.get()) {
    if (!plan.is_plain && plan.choices == nullptr) rules_ = group_rules(parts_.code, codec_, parts_.rules.rewrites);
    for (const Query* query : plan.propositions) propositions.push_back(test_for(query));
    if (plan.filter != nullptr) filter = test_for(plan.filter);
    codec_.encode(at_next_choice(machine.state()), tuple_);
    states.add(tuple_);
  }

  const std::vector<Arc>& arcs_from(StateId id) {
    const TupleView from = tuple_of(id);
    if (rules_.empty() || !finder_.find_successors(rules_, from, successors_)) ask_machine(from);
    std::vector<Arc>& arcs = successors_.arcs;
    if (solo_ && parts_.rules.layout.levels.empty() && arcs.size() == 1) go_on_alone();
    const TupleView numbers = states.add_all(successors_.numbers, successors_.ends);
    for (size_t index = 0; index < arcs.size(); ++index) arcs[index].to = StateId{numbers[index]};
    count_arcs(id);
    finder_.limit_memo(std::min(kLeastMemoBytes + kMemoBytesForAState * states.size(), kMostMemoBytes));
    return arcs;
  }

  Term state(StateId id) { return codec_.decode(tuple_of(id)); }

  bool passes(const Test& test, StateId id) {
    if (!test.bands.empty()) return finder_.any_applies(test.bands, tuple_of(id));
    const Term whole = state(id);
    machine_.set_state(whole);
    return !machine_.match(*test.query, machine_.configuration_of(whole)).empty();
  }

  const SpacePlan plan;
  TupleIndex states;
  std::vector<bool> has_arcs;
  std::vector<Test> propositions;
  Test filter;
  uint64_t steps = 0;
  bool has_merged = false;

 private:
  Test test_for(const Query* query) {
    if (plan.is_plain || parts_.streams.are_used_by(query->as_rule)) return {query};
    return {query, group_rules(parts_.code, codec_, {&query->as_rule, 1})};
  }

  TupleView tuple_of(StateId id) {
    if (std::exchange(unpacked_, id) != id) states.read(index_of(id), tuple_);
    return tuple_;
  }

  void ask_machine(TupleView from) {
    successors_.clear();
    for (Successor& successor : machine_.successors(codec_.decode(from), plan.choices)) {
      codec_.encode(at_next_choice(std::move(successor.state)), successors_.numbers);
      successors_.close(successor.rewrite, 1);
    }
  }

  Term at_next_choice(Term state) {
    const auto is_forced = [&](const Successor& successor) { return !plan.choices->is_choice(successor.rewrite); };
    for (; plan.choices != nullptr && steps <= plan.max_steps; ++steps) {
      if (machine_.host().is_interrupted()) throw Interrupted();
      const std::vector<Successor> successors = machine_.successors(state, plan.choices);
      const auto forced = std::ranges::find_if(successors, is_forced);
      if (forced == successors.end()) break;
      state = forced->state;
    }
    return state;
  }

  // Without threads a stretch is of the whole state. It is only looked for after a step that was no choice itself, so
  // a model in which something can always happen elsewhere pays nothing.
  void go_on_alone() {
    machine_.set_state(codec_.decode(successors_.numbers));
    const uint32_t further = solo_->run();
    if (further == 0) return;
    const Arc first = successors_.arcs[0];
    successors_.clear();
    codec_.encode(parts_.slots.take_state(), successors_.numbers);
    successors_.close(first.rewrite, first.steps + further);
  }

  void count_arcs(StateId id) {
    if (has_arcs.size() < states.size()) has_arcs.resize(2 * states.size());
    if (has_arcs[index_of(id)]) return;
    has_arcs[index_of(id)] = true;
    for (const Arc& arc : successors_.arcs) {
      steps += arc.steps;
      has_merged |= arc.steps > 1;
    }
  }

  Machine& machine_;
  Machine::Parts& parts_;
  Machine::Parts::SlotRestorer restorer_;
  StateCodec codec_;
  std::unique_ptr<Solo> solo_;
  MoveFinder finder_;
  std::vector<PriorityBand> rules_;  // none if only Machine::successors is asked
  Tuple tuple_;
  StateId unpacked_ = StateId::None;  // the state in `tuple_`
  SuccessorTuples successors_;
};

StateSpace::StateSpace(Machine& machine, SpacePlan plan)
    : inside_(std::make_unique<Inside>(machine, std::move(plan))) {}
StateSpace::~StateSpace() = default;

size_t StateSpace::size() const { return inside_->states.size(); }
uint64_t StateSpace::steps() const { return inside_->steps; }
bool StateSpace::is_over_step_limit() const { return inside_->steps > inside_->plan.max_steps; }
bool StateSpace::has_merged_steps() const { return inside_->has_merged; }

const std::vector<Arc>& StateSpace::arcs_from(StateId id) { return inside_->arcs_from(id); }

bool StateSpace::has_given_arcs_from(StateId id) const {
  return index_of(id) < inside_->has_arcs.size() && inside_->has_arcs[index_of(id)];
}

Term StateSpace::state(StateId id) { return inside_->state(id); }

uint64_t StateSpace::truths_at(StateId id) {
  uint64_t truths = 0;
  for (size_t index = 0; index < inside_->propositions.size(); ++index) {
    if (inside_->passes(inside_->propositions[index], id)) truths |= uint64_t{1} << index;
  }
  return truths;
}

bool StateSpace::passes_filter(StateId id) {
  return inside_->filter.query == nullptr || inside_->passes(inside_->filter, id);
}

}  // namespace kcore
