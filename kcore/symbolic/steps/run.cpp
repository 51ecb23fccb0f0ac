#include "kcore/symbolic/steps/run.hpp"

#include <algorithm>
#include <deque>
#include <unordered_set>

namespace kcore::symbolic {
namespace {

class Run {
 public:
  Run(Engine& engine, const RunPlan& plan, const std::function<bool(const State&)>& found, RunEnd& end)
      : engine_(engine), plan_(plan), found_(found), end_(end) {}

  void from(const State& start) {
    arrive(start, 0);
    while (!waiting_.empty() && goes_on_) {
      if (engine_.machine.host().is_interrupted()) return void(end_.stop = Stop::Interrupted);
      if (end_.steps >= plan_.max_steps) return void(end_.stop = Stop::StepLimit);
      const auto [state, depth] = std::move(waiting_.front());
      waiting_.pop_front();
      advance(state, depth);
    }
  }

 private:
  void report(const State& state, uint64_t depth) {
    goes_on_ = goes_on_ && (depth < plan_.least_depth || found_(state));
  }

  void arrive(State state, uint64_t depth) {
    if (plan_.taken == Executor::Rules::All && !seen_.insert(state).second) return;
    if (plan_.wants_all_states || depth == plan_.depth) report(state, depth);
    if (depth < plan_.depth) waiting_.emplace_back(std::move(state), depth);
  }

  void advance(const State& state, uint64_t depth) {
    Simplifier& with = engine_.simplifier;
    Step step = engine_.executor.step(state, plan_.taken);
    if (step.split) {
      for (Part& part : parts_of(with, state, *step.split)) waiting_.emplace_back(std::move(part.state), depth);
      return;
    }
    for (Fault& fault : step.faults) {
      if (std::ranges::count(end_.faults, fault.rule, &Fault::rule) == 0) end_.faults.push_back(std::move(fault));
    }
    end_.steps += step.branches.size();
    for (Branch& branch : step.branches) arrive(std::move(branch.state), depth + 1);
    if (plan_.wants_all_states) return;
    if (const auto last = assume(with, state, step.remainder)) report(*last, depth);
  }

  Engine& engine_;
  const RunPlan& plan_;
  const std::function<bool(const State&)>& found_;
  RunEnd& end_;
  std::deque<std::pair<State, uint64_t>> waiting_;
  std::unordered_set<State, StateHash> seen_;
  bool goes_on_ = true;
};

}  // namespace

void run(Engine& engine, const State& start, const RunPlan& plan, const std::function<bool(const State&)>& found,
         RunEnd& end) {
  Run(engine, plan, found, end).from(start);
}

}  // namespace kcore::symbolic
