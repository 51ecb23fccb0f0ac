#include "kcore/search/memo.hpp"

#include <algorithm>
#include <bit>

namespace kcore {

inline size_t MoveMemo::place_of(uint32_t node, uint32_t number) const {
  const size_t mask = entries_.size() - 1;
  const uint64_t hash = node * 0x9E3779B97F4A7C15 + number * 0xD6E8FEB86659FD93;
  for (size_t place = hash >> std::countl_zero(uint64_t{mask});; ++place) {
    const Entry& entry = entries_[place & mask];
    if (entry.link == kFree || (entry.node == node && entry.number == number)) return place & mask;
  }
}

std::optional<MoveMemo::Answer> MoveMemo::find(Question question, const StateCodec& codec, const Cursor& cursor) {
  bool depends_on_actor = false;
  uint32_t link = entries_[place_of(kRoot | question.group, question.thread)].link;
  while (link < kAnswer) {
    Node& node = nodes_[link];
    const uint32_t number = node.asks.number_at(codec, cursor);
    depends_on_actor |= cursor.actor(node.asks.slot) != Cursor::kNobody;
    if (number != node.last_number || node.last_link == kFree) {
      node.last_number = number;
      node.last_link = entries_[place_of(link, number)].link;
    }
    link = node.last_link;
  }
  if (link == kFree) return std::nullopt;
  const uint32_t* length = &answers_[link - kAnswer];
  return Answer{{length + 1, *length}, depends_on_actor};
}

// Compiled functions may read in another order than interpreted ones did. Asking for more than was read does no harm.
void MoveMemo::add(Question question, const StateCodec& codec, const Cursor& cursor, std::vector<Part> reads,
                   TupleView moves) {
  Entry branch{kRoot | question.group, question.thread};
  for (uint32_t link = 0; (link = entries_[place_of(branch.node, branch.number)].link) < kAnswer;) {
    std::erase(reads, nodes_[link].asks);
    branch = {link, nodes_[link].asks.number_at(codec, cursor)};
  }
  for (const Part part : reads) {
    branch.link = nodes_.size();
    nodes_.push_back({part});
    add_branch(branch);
    branch = {branch.link, part.number_at(codec, cursor)};
  }
  branch.link = kAnswer + (moves.empty() ? 0 : answers_.size());
  add_branch(branch);
  if (moves.empty()) return;
  answers_.push_back(moves.size());
  answers_.insert(answers_.end(), moves.begin(), moves.end());
}

void MoveMemo::add_branch(Entry entry) {
  if (++used_ > entries_.size() / 4 * 3) {
    for (const Entry& old : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
      if (old.link != kFree) entries_[place_of(old.node, old.number)] = old;
    }
  }
  entries_[place_of(entry.node, entry.number)] = entry;
}

}  // namespace kcore
