#include "kcore/search/evaluator.hpp"

#include <algorithm>

#include "kcore/search/members.hpp"

namespace kcore {

MoveEvaluator::Result MoveEvaluator::evaluate(const RuleGroup& group, const Cursor& cursor, Tuple& moves) {
  found_.clear();
  moves.clear();
  if (!enumerate(group, cursor, [this](const Clause& clause) { return keep(clause), true; })) return Result::NeedsInput;
  for (Found& found : found_) write_move(found, moves);
  return result();
}

MoveEvaluator::Result MoveEvaluator::test(const RuleGroup& group, const Cursor& cursor, Tuple& moves) {
  moves.clear();
  const auto stop = [&](const Clause& clause) { return Move::Writer(moves, clause.number), false; };
  return enumerate(group, cursor, stop) ? result() : Result::NeedsInput;
}

bool MoveEvaluator::enumerate(const RuleGroup& group, const Cursor& cursor,
                              const std::function<bool(const Clause&)>& found) {
  group_ = &group;
  cursor_ = &cursor;
  reads_.clear();
  is_repeatable_ = true;
  parts_.context.watched_keys.clear();
  parts_.slots.clear(moves_threads() ? group.depth - 1 : group.depth);
  if (moves_threads()) {
    const Term& member = codec_.term_of(group.actors, cursor.number(group.actors));
    parts_.slots.set_focus(instance_in(member, codec_.kind_of(group.actors)));
  }
  const uint64_t effects = parts_.interpreter.impure_calls();
  const Interpreter::Supplied supplied(parts_.interpreter, *this);
  if (!parts_.enumerate(*group.function, INT32_MAX, found, Machine::Parts::Input::Refuse)) return false;
  // Watching a key counts as an effect, so that no engine leaves it out.
  is_repeatable_ &= parts_.interpreter.impure_calls() - effects == parts_.context.watched_keys.size();
  note_watched_keys();
  return true;
}

void MoveEvaluator::fill(SlotId slot) {
  if (codec_.level_of(slot) > group_->depth) return;
  Term& content = parts_.slots[slot];
  if (codec_.is_whole(slot)) {
    note_read({slot});
    content = codec_.term_of(slot, cursor_->number(slot));
  } else if (slot == group_->actors && !moves_threads()) {
    note_read({slot});
    content = codec_.collection_of(slot, cursor_->state.subspan(cursor_->actor(slot), 1));
  } else if (Partners* partners = group_->partners_in(slot)) {
    note_read({.slot = slot, .partners = partners});
    const TupleView members = partners->among(codec_, *cursor_);
    content = codec_.collection_of(slot, members);
    is_repeatable_ &= members.size() <= Partners::kMostRemembered;
  } else {
    content = codec_.others_in(slot, *cursor_);
    is_repeatable_ &= group_->reads_by_key(slot);
  }
}

void MoveEvaluator::note_read(Part part) {
  if (std::ranges::count(reads_, part) == 0) reads_.push_back(part);
}

void MoveEvaluator::note_watched_keys() {
  for (auto& [slot, key] : parts_.context.watched_keys) note_read({slot, codec_.number_of_key(slot, std::move(key))});
  // A lookup that has failed may have stayed in the term, with all of its collection.
  is_repeatable_ &= parts_.context.watched_keys.empty() || !parts_.interpreter.undefined_calls().has_left_any();
}

void MoveEvaluator::keep(const Clause& clause) {
  for (const Clause::SlotPattern& write : clause.writes) {
    const SlotId hidden = clause.needs_machine ? parts_.streams.hidden_slot_of(write.slot) : SlotId::None;
    if (hidden != SlotId::None) fill(hidden);
  }
  Slots& after = found_.emplace_back(Found{&clause, parts_.slots}).after;
  for (const Clause::SlotPattern& write : clause.writes)
    after[write.slot] = std::move(parts_.written[index_of(write.slot)]);
  if (clause.needs_machine) parts_.streams.flush(after);
}

void MoveEvaluator::write_move(Found& found, Tuple& moves) {
  const Clause& clause = *found.clause;
  const Layout& layout = parts_.rules.layout;
  Move::Writer move(moves, clause.number);
  for (const Clause::SlotPattern& write : clause.writes) {
    if (codec_.level_of(write.slot) < codec_.tiers().size())
      write_slot(move, clause, write.slot, std::move(found.after[write.slot]));
  }
  // These change although no rule names them.
  for (const auto [slot, key, partners] : reads_) {
    const bool has_no_cell = slot == layout.fresh_counter || index_of(slot) >= layout.slots.size();
    if (has_no_cell && found.after[slot]) write_slot(move, clause, slot, std::move(found.after[slot]));
  }
  if (parts_.rules.rewrites[clause.number].removes_focus) {
    move.edit(Move::Edit::Drop, layout.cells[layout.levels[group_->depth - 1]].instances);
  } else if (moves_threads()) {
    write_thread(move, found.after.take_focus());
  }
}

void MoveEvaluator::write_slot(Move::Writer& move, const Clause& clause, SlotId slot, Term content) {
  if (codec_.is_whole(slot)) return move.edit(Move::Edit::Set, slot, codec_.number_of(slot, std::move(content)));
  if (std::ranges::count(clause.reads, slot, &Clause::SlotPattern::slot) > 0) {
    if (group_->reads_by_key(slot)) return write_difference(move, slot, cursor_->members(slot), content);
    if (Partners* partners = group_->partners_in(slot))
      return write_difference(move, slot, partners->among(codec_, *cursor_), content);
    const bool is_actor = slot == group_->actors && !moves_threads();
    move.edit(is_actor ? Move::Edit::Drop : Move::Edit::Clear, slot);
  }
  for (const uint32_t member : codec_.numbers_of_members(slot, content)) move.edit(Move::Edit::Add, slot, member);
}

void MoveEvaluator::write_difference(Move::Writer& move, SlotId slot, TupleView before, const Term& content) {
  const Tuple after = codec_.numbers_of_members(slot, content);
  // A new lump holds entries that the rule has not read.
  is_repeatable_ &= codec_.is_lump(slot, before) || !codec_.is_lump(slot, after);
  for (const uint32_t member : without(before, after)) move.edit(Move::Edit::Erase, slot, member);
  for (const uint32_t member : without(after, before)) move.edit(Move::Edit::Add, slot, member);
}

void MoveEvaluator::write_thread(Move::Writer& move, Term instance) {
  const SlotId threads = codec_.threads();
  uint32_t thread = codec_.number_of(threads, member_for(std::move(instance), codec_.kind_of(threads)));
  if (solo_ != nullptr) {
    const Stretch stretch = stretch_from(thread);
    if (stretch.end != cursor_->number(threads) || solo_->may_hide_changes()) {
      thread = stretch.end;
      move.add_steps(stretch.steps);
    }
  }
  move.edit(Move::Edit::Drop, threads);
  move.edit(Move::Edit::Add, threads, thread);
}

MoveEvaluator::Stretch MoveEvaluator::stretch_from(uint32_t thread) {
  if (stretches_.size() <= thread) stretches_.resize(thread + 1);
  Stretch& stretch = stretches_[thread];
  if (stretch.end != Stretch().end && !parts_.options.profile) return stretch;
  const SlotId threads = codec_.threads();
  const Multiplicity kind = codec_.kind_of(threads);
  parts_.slots.clear(group_->depth - 1);
  parts_.slots.set_focus(instance_in(codec_.term_of(threads, thread), kind));
  const uint32_t steps = solo_->run();
  return stretch = {steps == 0 ? thread : codec_.number_of(threads, member_for(parts_.slots.take_focus(), kind)),
                    steps};
}

}  // namespace kcore
