// The successors of a state's tuple: it visits each actor, and asks the memo for its moves, or else the rules.
#pragma once

#include "kcore/search/evaluator.hpp"
#include "kcore/search/memo.hpp"
#include "kcore/search/state_space.hpp"

namespace kcore {

// The states that follow one state, before they are numbered.
struct SuccessorTuples {
  void clear() {
    numbers.clear();
    ends.clear();
    arcs.clear();
  }
  // After its tuple has been added to `numbers`.
  void close(uint32_t rewrite, uint32_t steps) {
    ends.push_back(numbers.size());
    arcs.push_back({StateId::None, rewrite, steps});
  }

  Tuple numbers;
  Tuple ends;
  std::vector<Arc> arcs;
};

class MoveFinder {
 public:
  MoveFinder(Machine::Parts& parts, StateCodec& codec, Solo* solo)
      : parts_(parts), codec_(codec), evaluator_(parts, codec, solo), cursor_(codec.slot_count()) {}

  // Those of the best priority that has any. False if only Machine::successors can tell.
  bool find_successors(const std::vector<PriorityBand>& bands, TupleView state, SuccessorTuples& out);
  // For rules that write nothing and read no input.
  bool any_applies(const std::vector<PriorityBand>& bands, TupleView state);
  // The memo starts again if it is larger.
  void limit_memo(size_t bytes);

 private:
  // These give false to end the visit.
  bool visit(const PriorityBand& band, TupleView state);
  bool visit_tier(const PriorityBand& band, unsigned depth, uint32_t at);
  bool visit_group(const RuleGroup& group);
  bool visit_actor(const RuleGroup& group);
  // Nothing if input is wanted.
  std::optional<MoveMemo::Answer> moves_of_actor(const RuleGroup& group);

  Machine::Parts& parts_;
  StateCodec& codec_;
  MoveEvaluator evaluator_;
  MoveMemo memo_;
  Cursor cursor_;
  SuccessorTuples* out_ = nullptr;  // null while only asking whether a rule applies
  Tuple moves_;
  bool others_may_move_ = false;  // as far as the last actor tells
};

}  // namespace kcore
