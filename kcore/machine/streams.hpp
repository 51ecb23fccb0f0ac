// Cells with the attribute `stream`. Input enters its cell only when a rule wants it; output leaves as soon as it can.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "kcore/builtins/hook.hpp"
#include "kcore/machine/machine.hpp"
#include "kcore/machine/slots.hpp"
#include "kcore/match/instruction.hpp"

namespace kcore {

class Streams {
 public:
  // With `io` off the console is read once, and is never written.
  Streams(const Definition& definition, const Layout& layout, Console& console, bool io);

  // Each stream has one: how much input has been taken, or the output that is held back.
  size_t hidden_slots() const { return cells_.size(); }
  void start(Slots& slots);
  // Does what a Refill asks, as far as there is input. Whether that changed the cell.
  bool refill(const Instruction& request, Slots& slots);
  // With `io` on, the output goes to the console, unless there is a successor to keep it.
  void flush(Slots& slots, Successor* keeper = nullptr);
  // Adds to each cell what K shows there of the stream's state.
  void show_buffers(Slots& slots) const;
  bool has_cell_in(SlotId slot) const { return hidden_slot_of(slot) != SlotId::None; }
  bool are_used_by(const Rewrite& rule) const {
    return std::ranges::any_of(rule.slots, [this](const SlotRewrite& part) { return has_cell_in(part.slot); });
  }
  // The hidden slot of the stream whose cell has this slot, if it is one.
  SlotId hidden_slot_of(SlotId content) const {
    const auto cell = std::ranges::find(cells_, content, &Cell::content);
    return cell == cells_.end() ? SlotId::None : cell->hidden;
  }
  bool input_ran_out() const { return ran_out_; }

 private:
  struct Cell {
    Stream stream;
    SlotId content;
    SlotId hidden;
  };

  bool has_input_at(size_t position);
  // No term at the end of the input.
  Term read_item(SortId sort, size_t& position);

  const Signature& signature_;
  Console& console_;
  bool io_;
  std::vector<Cell> cells_;
  std::string input_;  // all that has been read, so that a run can go back
  bool input_is_complete_ = false;
  bool ran_out_ = false;
};

}  // namespace kcore
