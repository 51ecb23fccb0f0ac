#include "kcore/special/x86/registers.hpp"

#include <algorithm>
#include <cassert>

namespace kcore::special::x86 {

Registers::Registers(Assembler& out, const Block& block, const Exit& entry)
    : out_(out), block_(block), has_frame_(entry.kind == Exit::Kind::Lazy) {
  for (size_t position = block.operations.size(); position-- > 0;) {
    const Operation& operation = block.operations[position];
    for_each_source(operation, [&](Register reg) { states_[reg].uses.push_back(position); });
    if (operation.action == Action::Constant) states_[operation.to].constant = operation.constant;
    if (operation.exit == nullptr || operation.exit->kind != Exit::Kind::Lazy) continue;
    for (const Register reg : static_cast<const LazyExit*>(operation.exit)->live) {
      size_t& before = states_[reg].needed_by_exits_before;
      before = std::max(before, position + 1);
    }
  }
  holders_.fill(Register::None);
  if (!has_frame_) return;
  const auto& lazy = static_cast<const LazyExit&>(entry);
  std::ranges::copy(lazy.holders, holders_.begin());
  frame_ = lazy.frame;
}

Mem Registers::home(Register reg) const {
  if (!has_frame_) return in_runtime(offsetof(Runtime, registers), index_of(reg));
  const auto word = std::ranges::find(frame_, reg);
  assert(word != frame_.end());
  return qword_ptr(rsp, kWordBytes * static_cast<int32_t>(frame_.end() - word - 1));
}

void Registers::send_home(Register reg, const Gp& holder) {
  if (constant(reg)) return;
  if (!has_frame_) {
    if (!std::exchange(states_[reg].is_at_home, true)) out_.mov(home(reg), holder);
    return;
  }
  if (std::ranges::find(frame_, reg) != frame_.end()) return;
  const auto unused = std::ranges::find_if(frame_, [this](Register old) { return !is_needed(old, position_); });
  if (unused == frame_.end()) {
    frame_.push_back(reg);
    out_.push(holder);
  } else {
    *unused = reg;
    out_.mov(home(reg), holder);
  }
}

size_t Registers::next_use(Register reg, size_t from) {
  if (reg == Register::None) return SIZE_MAX;
  std::vector<size_t>& uses = states_[reg].uses;
  while (!uses.empty() && uses.back() < position_) uses.pop_back();
  const auto next = std::find_if(uses.rbegin(), uses.rend(), [from](size_t use) { return use >= from; });
  return next == uses.rend() ? SIZE_MAX : *next;
}

// The exit of this very operation may be taken after its result is written.
bool Registers::is_needed(Register reg, size_t from) {
  return reg != Register::None && (next_use(reg, from) != SIZE_MAX || states_[reg].needed_by_exits_before > position_);
}

// Evicts what is needed last. Of those that are not needed, a later block may still be glad of any but an empty one.
Gp Registers::take(Register reg, bool operands_are_read) {
  const size_t from = position_ + operands_are_read;
  const auto distance = [&](Register held) {
    if (is_needed(held, from)) return std::min(next_use(held, from), SIZE_MAX - 2);
    return has_frame_ && held != Register::None ? SIZE_MAX - 1 : SIZE_MAX;
  };
  const size_t chosen = std::ranges::max_element(holders_, {}, distance) - holders_.begin();
  if (is_needed(holders_[chosen], from)) send_home(holders_[chosen], kPool[chosen]);
  holders_[chosen] = reg;
  return kPool[chosen];
}

Gp Registers::use(Register reg) {
  if (const size_t held = holder_of(reg); held < kPool.size()) return kPool[held];
  const Gp target = take(reg, false);
  out_.emit(Inst::kIdMov, target, constant(reg) ? Operand(Imm(*constant(reg))) : home(reg));
  return target;
}

Operand Registers::source(Register reg, const Gp& scratch) {
  const std::optional<Word> word = constant(reg);
  if (!word) return use(reg);
  if (fits_32_bits(*word)) return Imm(static_cast<int64_t>(*word));
  out_.mov(scratch, *word);
  return scratch;
}

Operand Registers::wherever(Register reg) {
  if (const std::optional<Word> word = constant(reg)) return Imm(*word);
  const size_t held = holder_of(reg);
  return held < kPool.size() ? Operand(kPool[held]) : home(reg);
}

Gp Registers::define(Register reg) {
  states_[reg].is_at_home = false;
  return take(reg, true);
}

void Registers::advance() {
  const Operation& operation = block_.operations[position_++];
  const bool has_result = operation.to != Register::None && operation.action != Action::Constant;
  if (!has_frame_ && has_result && block_.is_kept[index_of(operation.to) - block_.first_register])
    send_home(operation.to, use(operation.to));
}

void Registers::save_needed() {
  for (size_t held = 0; held < kPool.size(); ++held) {
    if (is_needed(holders_[held], position_ + 1)) send_home(holders_[held], kPool[held]);
  }
}

void Registers::pass(std::span<const Register> arguments) {
  for (size_t index = kPool.size(); index < arguments.size(); ++index) {
    out_.emit(Inst::kIdMov, rax, wherever(arguments[index]));
    out_.mov(operand(index), rax);
  }
  const std::span<const Register> wanted = arguments.first(std::min(arguments.size(), kPool.size()));
  const auto is_placed = [&](size_t target) { return holders_[target] == wanted[target]; };
  const auto may_overwrite = [&](size_t target) {
    const Register old = holders_[target];
    return std::ranges::find(wanted, old) == wanted.end() || std::ranges::count(holders_, old) > 1;
  };
  for (bool is_done = false; !is_done;) {
    is_done = true;
    size_t blocked = kPool.size();
    for (size_t target = 0; target < wanted.size(); ++target) {
      if (is_placed(target)) continue;
      if (may_overwrite(target)) {
        out_.emit(Inst::kIdMov, kPool[target], wherever(wanted[target]));
        holders_[target] = wanted[target];
        is_done = false;
      } else if (holder_of(wanted[target]) < kPool.size()) {
        blocked = target;
      }
    }
    if (!is_done || blocked == kPool.size()) continue;
    // Only cycles are left.
    const size_t other = holder_of(wanted[blocked]);
    out_.xchg(kPool[blocked], kPool[other]);
    std::swap(holders_[blocked], holders_[other]);
    is_done = false;
  }
  assert(std::ranges::equal(wanted, std::span(holders_).first(wanted.size())));
  holders_.fill(Register::None);
}

void Registers::leave_at(LazyExit& exit) const {
  const auto known_there = [&](Register reg) { return reg < exit.first_free ? reg : Register::None; };
  exit.holders.resize(holders_.size());
  exit.frame.resize(frame_.size());
  std::ranges::transform(holders_, exit.holders.begin(), known_there);
  std::ranges::transform(frame_, exit.frame.begin(), known_there);
}

}  // namespace kcore::special::x86
