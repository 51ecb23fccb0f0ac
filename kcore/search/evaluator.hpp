// Runs a group of rules for one actor. The machine's slots start empty, and each is filled from the state's tuple when
// a rule first reads it. So nothing is decoded in vain, and the moves are known to depend on those slots alone.
#pragma once

#include "kcore/machine/parts.hpp"
#include "kcore/search/moves.hpp"
#include "kcore/search/part.hpp"
#include "kcore/search/rule_groups.hpp"
#include "kcore/search/solo.hpp"

namespace kcore {

class MoveEvaluator : SlotSource {
 public:
  enum class Result : uint8_t {
    Repeatable,    // the same parts in `reads` will always give the same moves
    Unrepeatable,  // a rule had an effect, or read all of a collection that is split
    NeedsInput,    // only Machine::successors can tell
  };

  // With `solo`, a thread's move goes on through its private steps.
  MoveEvaluator(Machine::Parts& parts, StateCodec& codec, Solo* solo) : parts_(parts), codec_(codec), solo_(solo) {}

  Result evaluate(const RuleGroup& group, const Cursor& cursor, Tuple& moves);
  // Whether the group has any move. Its rules must write nothing.
  Result test(const RuleGroup& group, const Cursor& cursor, Tuple& moves);
  // Of the last call.
  const std::vector<Part>& reads() const { return reads_; }

 private:
  struct Found {
    const Clause* clause;
    Slots after;
  };
  struct Stretch {
    uint32_t end = UINT32_MAX;
    uint32_t steps = 0;
  };

  // False if input is wanted.
  bool enumerate(const RuleGroup& group, const Cursor& cursor, const std::function<bool(const Clause&)>& found);
  void fill(SlotId slot) override;
  void note_read(Part part);
  void note_watched_keys();
  void keep(const Clause& clause);
  void write_move(Found& found, Tuple& moves);
  void write_slot(Move::Writer& move, const Clause& clause, SlotId slot, Term content);
  void write_difference(Move::Writer& move, SlotId slot, TupleView before, const Term& content);
  void write_thread(Move::Writer& move, Term instance);
  Stretch stretch_from(uint32_t thread);
  Result result() const { return is_repeatable_ ? Result::Repeatable : Result::Unrepeatable; }
  bool moves_threads() const { return group_->depth == codec_.tiers().size(); }

  Machine::Parts& parts_;
  StateCodec& codec_;
  Solo* solo_;
  const RuleGroup* group_ = nullptr;
  const Cursor* cursor_ = nullptr;
  std::vector<Part> reads_;
  bool is_repeatable_ = true;
  std::vector<Found> found_;
  std::vector<Stretch> stretches_;  // by the thread that they start from
};

}  // namespace kcore
