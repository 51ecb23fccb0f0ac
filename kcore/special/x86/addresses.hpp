// The processor's registers that have a fixed job, and where machine code finds things from them.
#pragma once

#include <asmjit/x86.h>

#include <array>
#include <cstddef>

#include "kcore/special/runtime.hpp"
#include "kcore/term/heap.hpp"

namespace kcore::special::x86 {

using namespace asmjit::x86;  // NOLINT(google-build-using-namespace): the names of registers and operands
using asmjit::Imm;
using asmjit::Label;
using asmjit::Operand;

// rax, rcx and rdx are scratch.
constexpr Gpq kFreeNodes = r12;
constexpr Gpq kSlots = r13;
constexpr Gpq kRuntime = r14;
// In the specialiser's blocks, the steps that are left. In functions, the calls until the next poll in its low 16 bits,
// and above them the depth of calls.
constexpr Gpq kCounter = r15;
constexpr int32_t kOneCallDeeper = 1 << 16;
// These hold the registers of blocks. A function keeps none of them for its caller.
constexpr std::array<Gpq, kArgumentsInRegisters> kPool{rbx, rbp, rsi, rdi, r8, r9, r10, r11};

constexpr int32_t kWordBytes = sizeof(Word);

constexpr bool fits_32_bits(Word word) { return static_cast<int64_t>(word) == static_cast<int32_t>(word); }

inline Mem in_runtime(size_t offset, size_t index = 0) {
  return qword_ptr(kRuntime, static_cast<int32_t>(offset + kWordBytes * index));
}
inline Mem in_deferred(size_t offset) { return in_runtime(offsetof(Runtime, deferred) + offset); }
inline Mem operand(size_t index) { return in_runtime(offsetof(Runtime, operands), index); }

inline Mem field_of(const Gp& node, size_t index) {
  return qword_ptr(node, static_cast<int32_t>(sizeof(Node) + kWordBytes * index));
}
inline Mem references_of(const Gp& node) { return dword_ptr(node, offsetof(Node, references)); }
inline Mem symbol_in(const Gp& node) { return dword_ptr(node, offsetof(Node, symbol)); }
inline Mem size_of(const Gp& node) { return dword_ptr(node, offsetof(Node, size)); }
// It is 1 for a node with one reference and no hash to forget.
inline Mem first_word_of(const Gp& node) { return qword_ptr(node); }

}  // namespace kcore::special::x86
