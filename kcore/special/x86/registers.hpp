// Which of a block's registers are in the processor's. A block has no joins, so one pass decides.
#pragma once

#include <asmjit/x86.h>

#include <algorithm>
#include <array>
#include <optional>
#include <unordered_map>

#include "kcore/special/runtime.hpp"

namespace kcore::special {

// rax, rcx and rdx are scratch.
constexpr asmjit::x86::Gpq kFreeNodes = asmjit::x86::r12;
constexpr asmjit::x86::Gpq kSlots = asmjit::x86::r13;
constexpr asmjit::x86::Gpq kRuntime = asmjit::x86::r14;
constexpr asmjit::x86::Gpq kStepsLeft = asmjit::x86::r15;

constexpr bool fits_32_bits(Word word) { return static_cast<int64_t>(word) == static_cast<int32_t>(word); }

// An operation must ask for all its registers before it emits a branch that comes back, operands first.
class X86Registers {
 public:
  using Gp = asmjit::x86::Gp;

  X86Registers(asmjit::x86::Assembler& out, const Block& block) : out_(out), block_(block) {
    for (size_t position = block.operations.size(); position-- > 0;) {
      const Operation& operation = block.operations[position];
      for (const Register reg : {operation.a, operation.b}) states_[reg].uses.push_back(position);
      if (operation.action == Action::Constant) states_[operation.to].constant = operation.constant;
    }
    holders_.fill(Register::None);
  }

  std::optional<Word> constant(Register reg) { return states_[reg].constant; }

  Gp use(Register reg) {
    const size_t held = std::ranges::find(holders_, reg) - holders_.begin();
    if (held < kPool.size()) return kPool[held];
    const Gp target = take(reg, false);
    if (const std::optional<Word> word = constant(reg)) {
      out_.mov(target, *word);
    } else {
      out_.mov(target, home(reg));
    }
    return target;
  }

  // For an instruction that also takes an immediate.
  asmjit::Operand source(Register reg, const Gp& scratch) {
    const std::optional<Word> word = constant(reg);
    if (!word) return use(reg);
    if (fits_32_bits(*word)) return asmjit::Imm(static_cast<int64_t>(*word));
    out_.mov(scratch, *word);
    return scratch;
  }

  // It may be the register of an operand that is not needed again.
  Gp define(Register reg) {
    states_[reg].is_at_home = false;
    return take(reg, true);
  }

  // After each operation.
  void advance() {
    const Operation& operation = block_.operations[position_++];
    const bool has_result = operation.to != Register::None && operation.action != Action::Constant;
    if (has_result && block_.is_kept[index_of(operation.to) - block_.first_register])
      send_home(operation.to, use(operation.to));
  }

 private:
  static constexpr std::array<asmjit::x86::Gpq, 8> kPool{asmjit::x86::rbx, asmjit::x86::rbp, asmjit::x86::rsi,
                                                         asmjit::x86::rdi, asmjit::x86::r8,  asmjit::x86::r9,
                                                         asmjit::x86::r10, asmjit::x86::r11};

  struct State {
    std::vector<size_t> uses;  // last first
    std::optional<Word> constant;
    bool is_at_home = true;
  };

  static asmjit::x86::Mem home(Register reg) {
    return asmjit::x86::qword_ptr(kRuntime,
                                  static_cast<int32_t>(offsetof(Runtime, registers) + sizeof(Word) * index_of(reg)));
  }

  void send_home(Register reg, const Gp& holder) {
    if (!std::exchange(states_[reg].is_at_home, true)) out_.mov(home(reg), holder);
  }

  size_t next_use(Register reg, size_t from) {
    if (reg == Register::None) return SIZE_MAX;
    std::vector<size_t>& uses = states_[reg].uses;
    while (!uses.empty() && uses.back() < from) uses.pop_back();
    return uses.empty() ? SIZE_MAX : uses.back();
  }

  // Evicts what is needed last.
  Gp take(Register reg, bool operands_are_read) {
    const size_t from = position_ + operands_are_read;
    const auto is_sooner = [&](Register one, Register other) { return next_use(one, from) < next_use(other, from); };
    const size_t chosen = std::ranges::max_element(holders_, is_sooner) - holders_.begin();
    if (next_use(holders_[chosen], from) != SIZE_MAX) send_home(holders_[chosen], kPool[chosen]);
    holders_[chosen] = reg;
    return kPool[chosen];
  }

  asmjit::x86::Assembler& out_;
  const Block& block_;
  std::unordered_map<Register, State> states_;
  std::array<Register, kPool.size()> holders_{};
  size_t position_ = 0;
};

}  // namespace kcore::special
