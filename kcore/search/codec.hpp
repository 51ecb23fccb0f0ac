// A state as a tuple. Each slot has a table of the terms that it has held, and the tuple has their numbers.
//
// The slots of one level make a *tier*, which is written as
//
//   the number of each whole slot's term
//   for each split slot: how many members it has, and their numbers in order
//   if the next level has a tier: how many instances it has, and for each, in order, its length and its tier
//
// The innermost level has no tier. Its instances, the threads, are the members of a split slot. A slot that is split
// into entries has a lump in their place once they are many, so that a large store does not make each tuple long.
#pragma once

#include <vector>

#include "kcore/machine/slots.hpp"
#include "kcore/search/collection_use.hpp"
#include "kcore/search/term_index.hpp"
#include "kcore/search/tuples.hpp"

namespace kcore {

// A place in a state: an instance of each tier down to some depth, and perhaps one member of a split slot.
struct Cursor {
  static constexpr uint32_t kNobody = 0;

  explicit Cursor(size_t slots) : starts(slots), actors(slots, kNobody) {}

  uint32_t start(SlotId slot) const { return starts[index_of(slot)]; }
  uint32_t actor(SlotId slot) const { return actors[index_of(slot)]; }
  // Of a whole slot's term, or of the member that the cursor is on.
  uint32_t number(SlotId slot) const { return state[actor(slot) != kNobody ? actor(slot) : start(slot)]; }
  TupleView members(SlotId slot) const { return state.subspan(start(slot) + 1, state[start(slot)]); }
  // How many members or instances a collection has beside the one that the cursor is on.
  uint32_t others(SlotId slot) const { return state[start(slot)] - (actor(slot) != kNobody ? 1 : 0); }

  TupleView state;
  std::vector<uint32_t> starts;  // by slot: where its number or its count stands
  std::vector<uint32_t> actors;  // by slot: where the member or the instance stands that the cursor is on
};

class StateCodec {
 public:
  static constexpr uint32_t kMostEntries = 32;

  struct Tier {
    std::vector<SlotId> whole;
    std::vector<SlotId> split;
    SlotId inner = SlotId::None;  // holds the instances of the next tier
  };

  // Any slots of the machine will do as a `model`.
  StateCodec(const Definition& definition, const RuleSet& rules, const Slots& model);

  const std::vector<Tier>& tiers() const { return tiers_; }
  // The slot whose members are threads, if there is one.
  SlotId threads() const { return threads_; }
  size_t slot_count() const { return tables_.size(); }
  unsigned level_of(SlotId slot) const { return tables_[index_of(slot)].level; }
  // One for a slot that is neither split nor inner.
  Multiplicity kind_of(SlotId slot) const { return tables_[index_of(slot)].kind; }
  Split split_of(SlotId slot) const { return tables_[index_of(slot)].split; }
  bool is_whole(SlotId slot) const { return split_of(slot) == Split::No; }
  bool is_inner(SlotId slot) const { return slot == tiers_[level_of(slot)].inner; }
  // Whether it is a split Map or Set, and no level's.
  bool has_entries(SlotId slot) const { return tables_[index_of(slot)].has_entries; }

  // For a whole slot's content, or a member of any other.
  uint32_t number_of(SlotId slot, Term term);
  const Term& term_of(SlotId slot, uint32_t number) const { return tables_[index_of(slot)].terms[number]; }
  // Those of a split slot's collection, in order.
  Tuple numbers_of_members(SlotId slot, const Term& collection);
  bool is_lump(SlotId slot, TupleView members) const {
    return members.size() == 1 && split_of(slot) == Split::Entries && key_of(slot, members[0]) == kKeyOfLumps;
  }

  // These are for a slot that is a Map or a Set.
  uint32_t number_of_key(SlotId slot, Term key) { return tables_[index_of(slot)].keys.add(std::move(key)).first; }
  uint32_t key_of(SlotId slot, uint32_t member) const { return tables_[index_of(slot)].key_numbers[member]; }

  // Or else the lump, if there is one; or else no member's number.
  uint32_t member_with_key(SlotId slot, uint32_t key, const Cursor& cursor) const {
    const uint32_t* const keys = tables_[index_of(slot)].key_numbers.data();
    const TupleView members = cursor.members(slot);
    if (is_lump(slot, members)) return members[0];
    uint32_t found = UINT32_MAX;
    for (const uint32_t member : members) found = keys[member] == key ? member : found;
    return found;
  }

  // These two add to `out`.
  void encode(const Term& state, Tuple& out);
  void encode_instance(unsigned depth, const Term& instance, Tuple& out);
  Term decode(TupleView state);
  // Sets the starts of the slots of the tier that stands at `at`.
  void locate(unsigned depth, uint32_t at, Cursor& cursor) const;
  // What the slot holds beside the member or the instance that the cursor is on.
  Term others_in(SlotId slot, const Cursor& cursor);
  Term collection_of(SlotId slot, TupleView members) const;

  // `out` ends with instances of a tier, from `first` on. False if two of them cannot stand together.
  bool sort_instances(SlotId inner, size_t first, Tuple& out) const;

 private:
  static constexpr uint32_t kKeyOfLumps = UINT32_MAX - 1;

  struct SlotTable {
    unsigned level = 0;
    Split split = Split::No;
    bool has_entries = false;
    Multiplicity kind = Multiplicity::One;
    TermIndex terms;
    TermIndex keys;
    Tuple key_numbers;  // by member
  };

  void encode_tier(unsigned depth, Tuple& out);
  void encode_focus(unsigned depth, const Term& instance, Tuple& out);
  void decode_tier(unsigned depth, const uint32_t* at);
  Term collection_at(SlotId slot, const uint32_t* count, const uint32_t* left_out);

  std::vector<Tier> tiers_;
  SlotId threads_ = SlotId::None;
  std::vector<SlotTable> tables_;
  Slots scratch_;
};

}  // namespace kcore
