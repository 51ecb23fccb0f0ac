// A move is a step as it changes the tuple of a state. It names slots and numbers but no positions, so it can be made
// again wherever the same rule meets the same parts.
#pragma once

#include "kcore/search/codec.hpp"

namespace kcore {

// A row of moves is itself a tuple: for each its rewrite, its steps and its count of edits, and two numbers an edit.
class Move {
 public:
  enum class Edit : uint8_t {
    Set,    // a whole slot, to this number
    Add,    // this member
    Erase,  // likewise
    Drop,   // the member or instance that the cursor is on
    Clear,  // all the others
  };

  // These add to a row: first the move, and then each of its edits. Those that add to a slot follow its others.
  class Writer {
   public:
    Writer(Tuple& row, uint32_t rewrite) : row_(row), at_(row.size()) { row.insert(row.end(), {rewrite, 1, 0}); }
    void add_steps(uint32_t steps) { row_[at_ + 1] += steps; }
    void edit(Edit edit, SlotId slot, uint32_t number = 0) {
      row_.insert(row_.end(), {code_of(edit, slot), number});
      ++row_[at_ + 2];
    }

   private:
    Tuple& row_;
    size_t at_;
  };

  explicit Move(const uint32_t* at) : at_(at) {}

  uint32_t rewrite() const { return at_[0]; }
  uint32_t steps() const { return at_[1]; }
  // Where the next move of its row stands.
  const uint32_t* end() const { return at_ + 3 + 2 * size_t{at_[2]}; }

  // Adds the state that it leads to. False if it would put two members with one key into a collection, or make a lump.
  bool make(StateCodec& codec, const Cursor& cursor, Tuple& out) const { return write_tier(codec, cursor, 0, out); }

 private:
  static constexpr uint32_t kEdits = 8;
  static uint32_t code_of(Edit edit, SlotId slot) { return index_of(slot) * kEdits + static_cast<uint32_t>(edit); }

  static SlotId slot_in(uint32_t code) { return SlotId{code / kEdits}; }
  static Edit edit_in(uint32_t code) { return static_cast<Edit>(code % kEdits); }

  TupleView edits() const { return {at_ + 3, end()}; }
  bool has(Edit edit, SlotId slot) const;
  bool write_tier(StateCodec& codec, const Cursor& cursor, unsigned depth, Tuple& out) const;
  bool write_members(const StateCodec& codec, const Cursor& cursor, SlotId slot, Tuple& out) const;
  bool write_instances(StateCodec& codec, const Cursor& cursor, SlotId slot, Tuple& out) const;

  const uint32_t* at_;
};

}  // namespace kcore
