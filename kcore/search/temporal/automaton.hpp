// A Büchi automaton for the runs that satisfy a formula, built as far as a search needs it.
//
// A state is a set of *duties*: the formulas that the rest of the run must satisfy. `a U b` is met by `b` now, or by
// `a` now and the same duty again, which *postpones* it. A run is accepted if it postpones no duty for ever.
#pragma once

#include <map>
#include <vector>

#include "kcore/search/temporal/formula.hpp"

namespace kcore {

class Automaton {
 public:
  enum class State : uint32_t { NoDuties };
  struct Step {
    State to;
    uint64_t postponed;  // a bit for each `until`
  };

  // The formulas must outlive it. This and `steps` throw an Error if the formula is too large.
  Automaton(const Formulas& formulas, FormulaId wanted);

  State start() const { return start_; }
  // For a state of the run in which these propositions are true.
  const std::vector<Step>& steps(State from, uint64_t truths);
  // If not, each accepted run has a beginning that leads to NoDuties.
  bool needs_cycles() const { return needs_cycles_; }
  // If not, the formula cannot tell how many steps the propositions keep their values for.
  bool counts_steps() const { return counts_steps_; }

 private:
  using Duties = std::vector<FormulaId>;  // in order
  struct Way {
    Duties next;
    uint64_t postponed = 0;
  };
  using Ways = std::vector<Way>;

  void survey(FormulaId formula, std::vector<bool>& seen);
  const Ways& ways_to_meet(FormulaId formula, uint64_t truths);
  Ways find_ways(FormulaId formula, uint64_t truths);
  static Ways one_of(Ways ways, const Ways& others);
  static Ways both_of(const Ways& ways, const Ways& others);
  static void add_way(Ways& ways, Way way);
  State state_of(const Duties& duties);

  const Formulas& formulas_;
  std::map<FormulaId, uint64_t> bits_;  // of each `until`
  bool needs_cycles_ = false;
  bool counts_steps_ = false;
  std::map<Duties, State> states_;
  Table<State, Duties> duties_;
  State start_;
  std::map<std::pair<FormulaId, uint64_t>, Ways> ways_;
  std::map<std::pair<State, uint64_t>, std::vector<Step>> steps_;
};

}  // namespace kcore
