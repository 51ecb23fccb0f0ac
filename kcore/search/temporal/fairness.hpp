// Which instances of repeated cells a step keeps waiting.
//
// Most instances have no name. But one that waits does not change, so it is known by what it holds, and by those cells
// of its parents that no rule rewrites. Instances that agree in all this can stand in for one another.
#pragma once

#include "kcore/search/state_space.hpp"
#include "kcore/search/term_index.hpp"
#include "kcore/search/tuples.hpp"

namespace kcore {

class Fairness {
 public:
  Fairness(const Definition& definition, Machine& machine, StateSpace& space);

  // Those that some arc from the state changes. All these tuples are in order.
  Tuple able_to_change(StateId state);
  // Those of them that are as they were in the other state.
  Tuple kept_waiting(StateId from, StateId to);

 private:
  static constexpr uint32_t kUnknown = UINT32_MAX;
  struct Known {
    uint32_t instances = kUnknown;
    uint32_t able = kUnknown;
  };

  Known& known(StateId state);
  Tuple instances_of(StateId state);
  Tuple changed(const Tuple& instances, StateId to);
  void find_instances(const Term& cell, Tuple& instances);
  // For a cell that is an instance, or is in one. Gives a number that equal cells of one owner share.
  uint32_t survey(const Term& cell, uint32_t owner, Tuple& instances);
  void add_constant_cells(const Term& cell, Tuple& name);

  const Definition& definition_;
  Machine& machine_;
  StateSpace& space_;
  Table<CellId, char> is_rewritten_;
  Table<CellId, char> has_instances_;  // somewhere inside it
  TermIndex contents_;
  TupleIndex names_;
  TuplePool pool_;
  std::vector<Known> known_;  // by state
};

}  // namespace kcore
