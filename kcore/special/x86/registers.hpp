// Which of a block's registers are in the processor's. A block has no joins, so one pass decides.
#pragma once

#include <optional>
#include <unordered_map>

#include "kcore/special/x86/addresses.hpp"

namespace kcore::special::x86 {

// A register that does not fit is sent home: to the Runtime in the specialiser's blocks, and to the frame in functions.
// An operation must ask for all its registers before it emits a branch, operands first.
class Registers {
 public:
  Registers(Assembler& out, const Block& block, const Exit& entry);

  std::optional<Word> constant(Register reg) { return states_[reg].constant; }
  Gp use(Register reg);
  // For an instruction that also takes an immediate.
  Operand source(Register reg, const Gp& scratch);
  // Likewise for one that also takes memory, so that the register need not be fetched.
  Operand wherever(Register reg);
  // It may be the register of an operand that is not needed again.
  Gp define(Register reg);
  // After each operation.
  void advance();

  // Sends home all that is needed after this operation, but leaves it in the processor's registers too.
  void save_needed();
  // Puts the arguments of a call in their places. After that, the processor's registers hold nothing.
  void pass(std::span<const Register> arguments);
  // Tells the next block where its registers are.
  void leave_at(LazyExit& exit) const;
  size_t frame_words() const { return frame_.size(); }

 private:
  struct State {
    std::vector<size_t> uses;  // last first
    size_t needed_by_exits_before = 0;
    std::optional<Word> constant;
    bool is_at_home = true;  // in the Runtime
  };

  size_t holder_of(Register reg) const { return std::ranges::find(holders_, reg) - holders_.begin(); }
  Mem home(Register reg) const;
  void send_home(Register reg, const Gp& holder);
  size_t next_use(Register reg, size_t from);
  bool is_needed(Register reg, size_t from);
  Gp take(Register reg, bool operands_are_read);

  Assembler& out_;
  const Block& block_;
  bool has_frame_;
  std::unordered_map<Register, State> states_;
  std::array<Register, kPool.size()> holders_{};
  std::vector<Register> frame_;
  size_t position_ = 0;
};

}  // namespace kcore::special::x86
