#include "kcore/search/codec.hpp"

#include <algorithm>

#include "kcore/model/cells.hpp"
#include "kcore/search/members.hpp"
#include "kcore/term/map.hpp"

namespace kcore {

StateCodec::StateCodec(const Definition& definition, const RuleSet& rules, const Slots& model)
    : tiers_(1), tables_(model.size()), scratch_(model) {
  const Layout& layout = rules.layout;
  const std::vector<Split> splits = choose_splits(definition, rules);
  for (const CellId level : layout.levels) {
    const SlotId instances = layout.cells[level].instances;
    if (splits[index_of(instances)] == Split::No) break;
    if (level == layout.levels.back()) {
      threads_ = instances;
    } else {
      tiers_.back().inner = instances;
      tiers_.emplace_back();
    }
  }
  for (uint32_t index = 0; index < tables_.size(); ++index) {
    const SlotId slot{index};
    SlotTable& table = tables_[index];
    const bool is_hidden = index >= layout.slots.size();
    if (!is_hidden) table.level = layout.slots[slot].level;
    if (table.level >= tiers_.size()) continue;
    Tier& tier = tiers_[table.level];
    if (!is_hidden && splits[index] != Split::No) {
      table.split = splits[index];
      table.kind = collection_in(definition, layout.slots[slot]).value_or(Multiplicity::One);
      table.has_entries = has_keys(table.kind) && slot != tier.inner && slot != threads_;
    }
    if (slot != tier.inner) (is_whole(slot) ? tier.whole : tier.split).push_back(slot);
  }
}

uint32_t StateCodec::number_of(SlotId slot, Term term) {
  SlotTable& table = tables_[index_of(slot)];
  const auto [number, is_new] = table.terms.add(std::move(term));
  if (!is_new || !has_keys(table.kind)) return number;
  const Term& member = table.terms[number];
  table.key_numbers.push_back(
      kcore::is_lump(member) ? kKeyOfLumps : number_of_key(slot, table.kind == Multiplicity::Map ? member[0] : member));
  return number;
}

Tuple StateCodec::numbers_of_members(SlotId slot, const Term& collection) {
  if (split_of(slot) == Split::Entries && map_size(collection) > kMostEntries)
    return {number_of(slot, lump_of(collection))};
  Tuple numbers;
  for (Term& member : members_of(collection, kind_of(slot))) numbers.push_back(number_of(slot, std::move(member)));
  std::sort(numbers.begin(), numbers.end());
  return numbers;
}

void StateCodec::encode(const Term& state, Tuple& out) {
  scratch_.set_state(state);
  encode_tier(0, out);
}

void StateCodec::encode_instance(unsigned depth, const Term& instance, Tuple& out) {
  scratch_.clear(depth - 1);
  encode_focus(depth, instance, out);
}

void StateCodec::encode_focus(unsigned depth, const Term& instance, Tuple& out) {
  const size_t length_at = out.size();
  out.push_back(0);
  scratch_.set_focus(instance);
  encode_tier(depth, out);
  scratch_.discard_focus();
  out[length_at] = out.size() - length_at - 1;
}

void StateCodec::encode_tier(unsigned depth, Tuple& out) {
  const Tier& tier = tiers_[depth];
  for (const SlotId slot : tier.whole) out.push_back(number_of(slot, scratch_[slot]));
  for (const SlotId slot : tier.split) {
    const Tuple members = numbers_of_members(slot, scratch_[slot]);
    out.push_back(members.size());
    out.insert(out.end(), members.begin(), members.end());
  }
  if (tier.inner == SlotId::None) return;
  const std::vector<Term> instances = instances_in(scratch_[tier.inner], kind_of(tier.inner));
  out.push_back(instances.size());
  const size_t first = out.size();
  for (const Term& instance : instances) encode_focus(depth + 1, instance, out);
  sort_instances(tier.inner, first, out);
}

bool StateCodec::sort_instances(SlotId inner, size_t first, Tuple& out) const {
  if (out[first - 1] < 2) return true;
  std::vector<Tuple> instances;
  for (auto at = out.begin() + static_cast<ptrdiff_t>(first); at != out.end(); at += *at + 1)
    instances.emplace_back(at + 1, at + 1 + *at);
  std::sort(instances.begin(), instances.end());
  out.resize(first);
  for (const Tuple& instance : instances) {
    out.push_back(instance.size());
    out.insert(out.end(), instance.begin(), instance.end());
  }
  // The key of an instance in a Map is its first cell.
  const auto clash = [kind = kind_of(inner)](const Tuple& one, const Tuple& next) {
    return kind == Multiplicity::Map ? one[0] == next[0] : kind == Multiplicity::Set && one == next;
  };
  return std::adjacent_find(instances.begin(), instances.end(), clash) == instances.end();
}

Term StateCodec::decode(TupleView state) {
  scratch_.clear(0);
  decode_tier(0, state.data());
  return scratch_.take_state();
}

void StateCodec::decode_tier(unsigned depth, const uint32_t* at) {
  const Tier& tier = tiers_[depth];
  for (const SlotId slot : tier.whole) scratch_[slot] = term_of(slot, *at++);
  for (const SlotId slot : tier.split) {
    scratch_[slot] = collection_at(slot, at, nullptr);
    at += *at + 1;
  }
  if (tier.inner != SlotId::None) scratch_[tier.inner] = collection_at(tier.inner, at, nullptr);
}

Term StateCodec::collection_at(SlotId slot, const uint32_t* count, const uint32_t* left_out) {
  const Multiplicity kind = kind_of(slot);
  const unsigned depth = level_of(slot);
  Term collection = collection_without_members(kind);
  const uint32_t* at = count + 1;
  for (uint32_t left = *count; left > 0; --left, at += is_inner(slot) ? *at + 1 : 1) {
    if (at == left_out) continue;
    if (!is_inner(slot)) {
      collection = with_member(std::move(collection), term_of(slot, *at), kind);
      continue;
    }
    scratch_.enter_level();
    decode_tier(depth + 1, at + 1);
    collection = with_member(std::move(collection), member_for(scratch_.take_focus(), kind), kind);
  }
  return collection;
}

Term StateCodec::collection_of(SlotId slot, TupleView members) const {
  Term collection = collection_without_members(kind_of(slot));
  for (const uint32_t member : members)
    collection = with_member(std::move(collection), term_of(slot, member), kind_of(slot));
  return collection;
}

Term StateCodec::others_in(SlotId slot, const Cursor& cursor) {
  scratch_.clear(level_of(slot));
  const uint32_t actor = cursor.actor(slot);
  return collection_at(slot, &cursor.state[cursor.start(slot)],
                       actor != Cursor::kNobody ? &cursor.state[actor] : nullptr);
}

void StateCodec::locate(unsigned depth, uint32_t at, Cursor& cursor) const {
  const Tier& tier = tiers_[depth];
  for (const SlotId slot : tier.whole) cursor.starts[index_of(slot)] = at++;
  for (const SlotId slot : tier.split) {
    cursor.starts[index_of(slot)] = at;
    at += cursor.state[at] + 1;
  }
  if (tier.inner != SlotId::None) cursor.starts[index_of(tier.inner)] = at;
}

}  // namespace kcore
