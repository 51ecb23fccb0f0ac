#include "kcore/symbolic/proof/prover.hpp"

#include <algorithm>
#include <deque>
#include <unordered_set>

#include "kcore/symbolic/proof/goal.hpp"
#include "kcore/symbolic/proof/hints.hpp"

namespace kcore::symbolic {
namespace {

using Reason = ProofNode::Reason;
using End = ProofNode::End;

constexpr unsigned kMostSplitsWhenStuck = 4;
constexpr uint64_t kPathsInAll = 100;  // a proof may have the branchings of this many paths

// What is left to prove: that every run from the state arrives.
struct Path {
  State state;
  size_t node = 0;
  uint64_t steps = 0;
  uint64_t branchings = 0;
  bool is_stuck = false;  // no rule applies
  unsigned splits_when_stuck = 0;
  std::vector<const Claim*> tried;  // since the last step
  // For explaining: the state since which the path has only been narrowed, and its node.
  State before_target;
  size_t node_before_splits = 0;
};

class Prover {
 public:
  Prover(Engine& engine, const Claim& claim, const ProofPlan& plan, Proof& proof)
      : engine_(engine), with_(engine.simplifier), claim_(claim), plan_(plan), proof_(proof) {}

  void run() {
    proof_.nodes.emplace_back();
    Path path;
    try {
      begin(path);
      // Taking turns finds a short failure before a long path.
      while (!waiting_.empty() && !proof_.failure) {
        if (engine_.machine.host().is_interrupted()) throw Interrupted();
        if (plan_.on_progress) plan_.on_progress(proof_);
        path = std::move(waiting_.front());
        waiting_.pop_front();
        advance(path);
      }
    } catch (const Unsupported& obstacle) {
      fail(path, {.kind = Failure::Kind::Unsupported, .about = obstacle.about, .what = obstacle.what});
    }
    if (!proof_.failure) proof_.failure = std::move(limit_);
  }

 private:
  void begin(Path& path) {
    const Start start = start_of(with_, claim_);
    proof_.nodes[0].configuration = start.state.configuration;
    path = {.state = start.state, .is_stuck = claim_.is_about_function};
    // A configuration without a value is no state, but a call without one is not equal to anything.
    if (claim_.is_about_function) {
      with_.facts = with_.conjuncts_of(start.required);
      const Term unmet = engine_.executor.unmet_needs(claim_, start.has_value);
      if (auto faulty = assume(with_, start.state, with_.both(start.required, with_.negation(unmet)))) {
        path.state = std::move(*faulty);
        return fail(path, {.kind = Failure::Kind::Undefined, .rule = &claim_, .about = unmet});
      }
    }
    std::optional<State> state = assume(with_, start.state, with_.both(start.required, start.has_value));
    proof_.is_vacuous = !state;
    if (!state) return close(path, End::Impossible);
    path.state = std::move(*state);
    waiting_.push_back(path);
  }

  void advance(Path& path) {
    const Arrival arrival = arrival_of(with_, claim_, path.state);
    std::optional<State> unarrived = with_.is_possible(arrival.condition)
                                         ? assume(with_, path.state, with_.negation(arrival.condition))
                                         : std::optional(path.state);
    if (!unarrived) return close(path, End::Arrived);
    if (!path.before_target.configuration) path.before_target = path.state;
    path.state = std::move(*unarrived);
    if (!claim_.is_about_function && use_a_claim(path)) return;
    if (path.is_stuck) return split_or_fail(path, arrival);
    if (has_come_to_unknown_rest(with_.symbols, path.state)) return fail(path, {Failure::Kind::UnknownRest});
    if (path.steps >= plan_.depth) return stop_at_limit(path, Failure::Kind::Depth);
    if (path.branchings > plan_.branchings || branchings_ / kPathsInAll > plan_.branchings)
      return stop_at_limit(path, Failure::Kind::Branchings);
    if (proof_.steps >= plan_.max_steps) return stop_at_limit(path, Failure::Kind::Steps);
    take_step(path);
  }

  bool use_a_claim(Path& path) {
    for (const auto& [helper, is_trusted] : plan_.helpers) {
      const bool may_help = path.steps > 0 || (is_trusted && path.is_stuck);
      if (!may_help || std::ranges::count(path.tried, helper) > 0) continue;
      if (cannot_match(with_.symbols, helper->left, path.state.configuration)) continue;
      enter(with_, path.state);
      const Subject subject{&helper->left, path.state.configuration};
      for (Match& found : match(with_, {&subject, 1}).found) {
        add_condition(with_, helper->required, found);
        if (with_.is_possible(found.condition)) return use(path, *helper, found), true;
      }
    }
    return false;
  }

  void use(Path& path, const Claim& helper, const Match& found) {
    const Term applies = for_some_unknowns(with_, found);
    proof_.claims.insert(&helper);
    path.tried.push_back(&helper);
    std::optional<State> rest = assume(with_, path.state, with_.negation(applies));
    std::vector<Branch> branches = engine_.executor.use_claim(path.state, helper, found);
    if (branches.empty() && !rest) return close(path, End::Impossible);
    mark_place(path);
    for (Branch& branch : branches) {
      Path& next = add_path(path, std::move(branch.state), Reason::Claim, rest ? applies : Term(), &helper);
      next.is_stuck = false;
      next.splits_when_stuck = 0;
      next.before_target = {};
    }
    if (rest) add_path(path, std::move(*rest), Reason::Case, with_.negation(applies));
  }

  void take_step(Path& path) {
    Step step = engine_.executor.step(path.state, plan_.is_one_path ? Executor::Rules::First : Executor::Rules::All);
    if (step.split) return divide(path, *step.split);
    if (!step.faults.empty()) {
      path.state = std::move(step.faults[0].state);
      return fail(path, {.kind = Failure::Kind::Undefined, .rule = step.faults[0].rule, .about = step.faults[0].needs});
    }
    std::optional<State> stuck = assume(with_, path.state, step.remainder);
    const size_t ways = step.branches.size() + (stuck ? 1 : 0);
    if (ways == 0) return close(path, End::Impossible);
    if (ways > 1) mark_place(path);
    for (Branch& branch : step.branches) {
      Path next{std::move(branch.state), path.node, path.steps + 1, path.branchings};
      ++proof_.steps;
      if (ways > 1) add_node(next, Reason::Rule, branch.condition, branch.rule);
      if (ways > 1 && !branch.condition.is_true()) count_branching(next);
      seen_.insert(next.state).second ? waiting_.push_back(std::move(next)) : close(next, End::Seen);
    }
    if (!stuck) return;
    path.is_stuck = true;
    if (ways == 1) return waiting_.push_back(std::move(path));
    add_path(path, std::move(*stuck), Reason::NoRule, step.remainder).before_target = {};
  }

  void split_or_fail(Path& path, const Arrival& arrival) {
    enter(with_, path.state);
    const std::optional<Split> split = arrival.split ? arrival.split : split_for_calls(with_, arrival.condition);
    if (!split || path.splits_when_stuck == kMostSplitsWhenStuck) return fail(path, {Failure::Kind::Stuck});
    mark_place(path);
    if (path.splits_when_stuck++ == 0) path.node_before_splits = path.node;
    divide(path, *split);
  }

  void divide(Path& path, const Split& split) {
    mark_place(path);
    for (Part& part : parts_of(with_, path.state, split)) {
      Path& next = add_path(path, std::move(part.state), Reason::Case, part.condition);
      if (!path.is_stuck) next.before_target = {};
    }
  }

  Path& add_path(const Path& path, State state, Reason reason, const Term& condition, const WholeRule* rule = nullptr) {
    Path& next = waiting_.emplace_back(path);
    next.state = std::move(state);
    if (condition) count_branching(next);
    add_node(next, reason, condition, rule);
    return next;
  }

  void count_branching(Path& path) {
    ++path.branchings;
    ++branchings_;
  }

  void add_node(Path& path, Reason reason, const Term& condition = {}, const WholeRule* rule = nullptr) {
    proof_.nodes.push_back({path.node, reason, rule, condition, path.state.configuration, path.steps});
    path.node = proof_.nodes.size() - 1;
  }

  // Gives the path a node at its present state.
  void mark_place(Path& path) {
    if (proof_.nodes[path.node].steps < path.steps) add_node(path, Reason::Steps);
  }

  void close(Path& path, End end) {
    mark_place(path);
    proof_.nodes[path.node].end = end;
  }

  Failure failure_at(Path& path, Failure failure) {
    close(path, End::Failed);
    failure.node = path.splits_when_stuck > 0 ? path.node_before_splits : path.node;
    failure.state = path.before_target.configuration ? path.before_target : path.state;
    failure.unarrived = path.state;
    return failure;
  }

  void fail(Path& path, Failure failure) { proof_.failure = failure_at(path, std::move(failure)); }

  // Another path may yet fail outright, which says more. That is worth waiting for only if the user has set the limit.
  void stop_at_limit(Path& path, Failure::Kind kind) {
    Failure failure = failure_at(path, {kind});
    if (!limit_) limit_ = std::move(failure);
    if (kind != Failure::Kind::Depth) waiting_.clear();
  }

  Engine& engine_;
  Simplifier& with_;
  const Claim& claim_;
  const ProofPlan& plan_;
  Proof& proof_;
  std::deque<Path> waiting_;
  std::unordered_set<State, StateHash> seen_;
  uint64_t branchings_ = 0;
  std::optional<Failure> limit_;
};

}  // namespace

void prove(Engine& engine, const Claim& claim, const ProofPlan& plan, Proof& proof) {
  Simplifier& with = engine.simplifier;
  engine.symbols.forget_variables();
  engine.solver.forget_variables();
  engine.executor.assumptions.clear();
  with.used_lemmas.clear();
  with.near_lemmas.clear();
  Prover(engine, claim, plan, proof).run();
  proof.lemmas = with.used_lemmas;
  proof.assumptions = engine.executor.assumptions;
  proof.near_lemmas = with.near_lemmas;
}

}  // namespace kcore::symbolic
