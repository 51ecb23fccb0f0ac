#include "kcore/search/move_finder.hpp"

#include <algorithm>

namespace kcore {

bool MoveFinder::find_successors(const std::vector<PriorityBand>& bands, TupleView state, SuccessorTuples& out) {
  out.clear();
  out_ = &out;
  for (const PriorityBand& band : bands) {
    if (!visit(band, state)) return false;
    if (!out.arcs.empty()) break;
  }
  return true;
}

bool MoveFinder::any_applies(const std::vector<PriorityBand>& bands, TupleView state) {
  out_ = nullptr;
  return std::ranges::any_of(bands, [&](const PriorityBand& band) { return !visit(band, state); });
}

void MoveFinder::limit_memo(size_t bytes) {
  if (memo_.bytes() > bytes) memo_ = {};
}

bool MoveFinder::visit(const PriorityBand& band, TupleView state) {
  cursor_.state = state;
  std::fill(cursor_.actors.begin(), cursor_.actors.end(), Cursor::kNobody);
  return visit_tier(band, 0, 0);
}

bool MoveFinder::visit_tier(const PriorityBand& band, unsigned depth, uint32_t at) {
  codec_.locate(depth, at, cursor_);
  if (const SlotId inner = codec_.tiers()[depth].inner; inner != SlotId::None) {
    uint32_t& actor = cursor_.actors[index_of(inner)];
    actor = cursor_.start(inner) + 1;
    for (uint32_t left = cursor_.state[cursor_.start(inner)]; left > 0; --left, actor += cursor_.state[actor] + 1) {
      if (!visit_tier(band, depth + 1, actor + 1)) return false;
    }
    actor = Cursor::kNobody;
  }
  return std::ranges::all_of(band[depth], [this](const RuleGroup& group) { return visit_group(group); });
}

bool MoveFinder::visit_group(const RuleGroup& group) {
  if (group.actors == SlotId::None) return visit_actor(group);
  const uint32_t first = cursor_.start(group.actors) + 1;
  const uint32_t end = first + cursor_.state[first - 1];
  const bool are_threads = group.actors == codec_.threads();
  uint32_t& actor = cursor_.actors[index_of(group.actors)];
  for (actor = first; actor < end; ++actor) {
    const bool is_twin = actor > first && cursor_.state[actor] == cursor_.state[actor - 1];
    if (is_twin) continue;
    if (!visit_actor(group)) return false;
    if (!are_threads && !others_may_move_) break;
  }
  actor = Cursor::kNobody;
  return true;
}

bool MoveFinder::visit_actor(const RuleGroup& group) {
  others_may_move_ = false;
  if (group.counted != SlotId::None && cursor_.others(group.counted) != group.count) return true;
  const std::optional<MoveMemo::Answer> answer = moves_of_actor(group);
  if (!answer) return false;
  // Rules that fail before they look at one member will fail for the others too.
  others_may_move_ = answer->depends_on_actor || !answer->moves.empty();
  const TupleView moves = answer->moves;
  if (out_ == nullptr) return moves.empty();
  for (const uint32_t* next = moves.data(); next != moves.data() + moves.size();) {
    const Move move(next);
    if (!move.make(codec_, cursor_, out_->numbers)) return false;
    out_->close(move.rewrite(), move.steps());
    if (parts_.options.profile) ++parts_.rewrite_counts[move.rewrite()];
    next = move.end();
  }
  return true;
}

std::optional<MoveMemo::Answer> MoveFinder::moves_of_actor(const RuleGroup& group) {
  const bool is_thread = group.actors != SlotId::None && group.actors == codec_.threads();
  const MoveMemo::Question question{group.function->number, is_thread ? cursor_.number(group.actors) : 0};
  if (const std::optional<MoveMemo::Answer> known = memo_.find(question, codec_, cursor_)) return known;
  using Result = MoveEvaluator::Result;
  const Result result =
      out_ != nullptr ? evaluator_.evaluate(group, cursor_, moves_) : evaluator_.test(group, cursor_, moves_);
  if (result == Result::NeedsInput) return std::nullopt;
  // A profile counts the calls of each step.
  if (result == Result::Repeatable && !parts_.options.profile)
    memo_.add(question, codec_, cursor_, evaluator_.reads(), moves_);
  return MoveMemo::Answer{moves_, std::ranges::count(evaluator_.reads(), Part{group.actors}) > 0};
}

}  // namespace kcore
