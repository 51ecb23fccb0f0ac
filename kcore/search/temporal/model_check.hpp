// Looks for a run that breaks a formula, and explores no more states than that takes.
#pragma once

#include <optional>

#include "kcore/search/temporal/breadth.hpp"
#include "kcore/search/temporal/counterexample.hpp"

namespace kcore {

struct CheckPlan {
  SpacePlan space;              // it merges steps only if the formula allows
  uint64_t depth = UINT64_MAX;  // in arcs
  size_t max_states = SIZE_MAX;
  std::function<void(size_t states)> progress;
};

class ModelCheck {
 public:
  enum class Verdict : uint8_t { Holds, Fails, DepthReached, OutOfSteps, OutOfStates };

  // From the machine's present state. All that this class does may throw what Machine::successors throws.
  ModelCheck(const Definition& definition, Machine& machine, const Formulas& formulas, FormulaId formula,
             CheckPlan plan);

  Verdict run();
  // After Verdict::Fails.
  const Counterexample& counterexample() const { return counterexample_; }
  // If not, a counterexample has the fewest arcs of any.
  bool needs_cycles() const { return automaton_.needs_cycles(); }
  const StateSpace& space() const { return space_; }

  // A bit for each proposition that has been found true.
  uint64_t truths_seen() const { return product_.truths_seen() | further_truths_; }
  // Looks for those that have not, among the states that the check did not need, until there are `most_states`.
  // Whether it has now seen all that there is to see.
  bool look_for_other_truths(size_t most_states);

 private:
  // Thrown from deep in a walk.
  struct CutShort {
    Verdict why;
  };

  static SpacePlan plan_for(SpacePlan plan, const Automaton& automaton);
  void check_limits();
  Verdict search();
  // These three say whether they have found a counterexample.
  bool widen(size_t most_pairs);
  bool find_cycle(CycleFinder& finder, size_t most_pairs);
  bool found(Lasso lasso);

  Machine& machine_;
  CheckPlan plan_;
  Automaton automaton_;
  StateSpace space_;
  std::unique_ptr<Fairness> fairness_;
  Product product_;
  Breadth breadth_;
  uint64_t visits_ = 0;
  bool has_limits_ = true;
  bool has_reached_depth_ = false;
  Counterexample counterexample_;
  uint64_t further_truths_ = 0;
};

}  // namespace kcore
