#include "kcore/search/moves.hpp"

#include <algorithm>

#include "kcore/search/members.hpp"

namespace kcore {
namespace {

// The members of one collection at the end of a tuple, after their count.
class Members {
 public:
  Members(const StateCodec& codec, SlotId slot, TupleView members, Tuple& out)
      : codec_(codec), slot_(slot), out_(out), first_(std::ssize(out) + 1) {
    out.insert(out.end(), members.data() - 1, members.data() + members.size());
  }

  // Its place stays as a gap, since a member is often added next.
  void erase(uint32_t member) {
    close_gap();
    gap_ = std::find(begin(), end(), member);
  }

  void keep_only(const uint32_t* member) {
    gap_ = nullptr;
    out_.resize(first_);
    if (member != nullptr) out_.push_back(*member);
  }

  bool add(uint32_t member) {
    if (!can_take(member)) return codec_.kind_of(slot_) == Multiplicity::Set;
    uint32_t* at = gap_ != nullptr ? std::exchange(gap_, nullptr) : &out_.emplace_back();
    for (const uint32_t* first = begin(); at != first && at[-1] > member; --at) *at = at[-1];
    for (const uint32_t* last = end() - 1; at != last && at[1] < member; ++at) *at = at[1];
    *at = member;
    return true;
  }

  bool finish() {
    close_gap();
    const size_t count = out_[first_ - 1] = out_.size() - first_;
    return count <= StateCodec::kMostEntries || codec_.split_of(slot_) != Split::Entries;
  }

 private:
  uint32_t* begin() { return out_.data() + first_; }
  uint32_t* end() { return out_.data() + out_.size(); }

  bool can_take(uint32_t member) {
    const Multiplicity kind = codec_.kind_of(slot_);
    if (kind == Multiplicity::Optional) return gap_ != nullptr || begin() == end();
    if (kind == Multiplicity::Bag) return true;
    const auto has_key = [&, key = codec_.key_of(slot_, member)](uint32_t other) {
      return codec_.key_of(slot_, other) == key;
    };
    return (gap_ != nullptr && has_key(*gap_)) || std::none_of(begin(), end(), has_key);
  }

  void close_gap() {
    if (gap_ != nullptr) out_.erase(out_.begin() + (std::exchange(gap_, nullptr) - out_.data()));
  }

  const StateCodec& codec_;
  SlotId slot_;
  Tuple& out_;
  ptrdiff_t first_;
  uint32_t* gap_ = nullptr;  // it still holds the member that was erased
};

}  // namespace

bool Move::has(Edit edit, SlotId slot) const {
  const TupleView all = edits();
  for (size_t at = 0; at < all.size(); at += 2) {
    if (all[at] == code_of(edit, slot)) return true;
  }
  return false;
}

bool Move::write_tier(StateCodec& codec, const Cursor& cursor, unsigned depth, Tuple& out) const {
  const StateCodec::Tier& tier = codec.tiers()[depth];
  if (!tier.whole.empty()) {
    const size_t first = out.size();
    const uint32_t start = cursor.start(tier.whole[0]);
    out.insert(out.end(), &cursor.state[start], &cursor.state[start] + tier.whole.size());
    const TupleView all = edits();
    for (size_t at = 0; at < all.size(); at += 2) {
      if (edit_in(all[at]) == Edit::Set && codec.level_of(slot_in(all[at])) == depth)
        out[first + cursor.start(slot_in(all[at])) - start] = all[at + 1];
    }
  }
  for (const SlotId slot : tier.split) {
    if (!write_members(codec, cursor, slot, out)) return false;
  }
  return tier.inner == SlotId::None || write_instances(codec, cursor, tier.inner, out);
}

bool Move::write_members(const StateCodec& codec, const Cursor& cursor, SlotId slot, Tuple& out) const {
  Members members(codec, slot, cursor.members(slot), out);
  const uint32_t* actor = cursor.actor(slot) != Cursor::kNobody ? &cursor.state[cursor.actor(slot)] : nullptr;
  const TupleView all = edits();
  for (size_t at = 0; at < all.size(); at += 2) {
    if (slot_in(all[at]) != slot) continue;
    switch (edit_in(all[at])) {
      case Edit::Erase: members.erase(all[at + 1]); break;
      case Edit::Drop: members.erase(*std::exchange(actor, nullptr)); break;
      case Edit::Clear: members.keep_only(actor); break;
      default:
        if (!members.add(all[at + 1])) return false;
    }
  }
  return members.finish();
}

bool Move::write_instances(StateCodec& codec, const Cursor& cursor, SlotId slot, Tuple& out) const {
  const unsigned depth = codec.level_of(slot) + 1;
  out.push_back(0);
  const size_t first = out.size();
  uint32_t at = cursor.start(slot) + 1;
  for (uint32_t left = cursor.state[cursor.start(slot)]; left > 0; --left, at += cursor.state[at] + 1) {
    const bool is_actor = at == cursor.actor(slot);
    if (has(is_actor ? Edit::Drop : Edit::Clear, slot)) continue;
    ++out[first - 1];
    if (!is_actor) {
      const TupleView instance = cursor.state.subspan(at, cursor.state[at] + 1);
      out.insert(out.end(), instance.begin(), instance.end());
      continue;
    }
    const size_t length_at = out.size();
    out.push_back(0);
    if (!write_tier(codec, cursor, depth, out)) return false;
    out[length_at] = out.size() - length_at - 1;
  }
  const TupleView all = edits();
  for (size_t next = 0; next < all.size(); next += 2) {
    if (all[next] != code_of(Edit::Add, slot)) continue;
    ++out[first - 1];
    codec.encode_instance(depth, instance_in(codec.term_of(slot, all[next + 1]), codec.kind_of(slot)), out);
  }
  return codec.sort_instances(slot, first, out);
}

}  // namespace kcore
