// The memory of machine code, the links between its blocks, and the ways into it and out of it.
#include "kcore/special/backend.hpp"

#include <cstring>

#include "kcore/special/functions/routines.hpp"
#include "kcore/special/x86/writer.hpp"

namespace kcore::special::x86 {
namespace {

constexpr std::array kPreserved{rbx, rbp, r12, r13, r14, r15};
constexpr std::array kVolatile{rsi, rdi, r8, r9, r10, r11};

Mem own_stack() { return in_runtime(offsetof(Runtime, stack) + offsetof(CallStack, pointer)); }
Mem outer_stack() { return in_runtime(offsetof(Runtime, stack) + offsetof(CallStack, outer)); }

// The first register ends up at the top of the stack.
void push_all(Assembler& out, std::span<const Gpq> registers) {
  for (auto reg = registers.rbegin(); reg != registers.rend(); ++reg) out.push(*reg);
}
void pop_all(Assembler& out, std::span<const Gpq> registers) {
  for (const Gpq& reg : registers) out.pop(reg);
}

// Word enter(Runtime*, Exit*, Word counter)
void write_enter(Assembler& out) {
  push_all(out, kPreserved);
  out.sub(rsp, kWordBytes);
  out.mov(kRuntime, rdi);
  out.mov(rax, rsi);
  out.mov(kCounter, rdx);
  out.mov(kSlots, in_runtime(offsetof(Runtime, slots)));
  out.mov(kFreeNodes, Imm(free_nodes.data()));
  for (size_t index = 0; index < kPool.size(); ++index) out.mov(kPool[index], operand(index));
  out.mov(outer_stack(), rsp);
  out.mov(rsp, own_stack());
  out.call(qword_ptr(rax));
  out.mov(rsp, outer_stack());
  out.add(rsp, kWordBytes);
  pop_all(out, kPreserved);
  out.ret();
}

void write_leave(Assembler& out) {
  out.mov(in_runtime(offsetof(Runtime, steps_left)), kCounter);
  out.ret();
}

// Calls the routine in rax on rdx and rcx, on the thread's stack.
void write_routine_call(Assembler& out, std::span<const Gpq> saved) {
  push_all(out, saved);
  out.mov(own_stack(), rsp);
  out.mov(rsp, outer_stack());
  out.mov(rdi, kRuntime);
  out.mov(rsi, rdx);
  out.mov(rdx, rcx);
  out.call(rax);
  out.mov(rsp, own_stack());
  pop_all(out, saved);
}

void write_routine_caller(Assembler& out) {
  write_routine_call(out, kVolatile);
  out.ret();
}

Word grow_at(Runtime* runtime, Word exit, Word) {
  auto& lazy = *reinterpret_cast<LazyExit*>(exit);
  const auto* holders = reinterpret_cast<const Word*>(runtime->stack.pointer);
  return routines::grow(runtime, {&lazy, holders, holders + kPool.size() + lazy.frame.size()}, lazy);
}

void write_grow(Assembler& out) {
  out.mov(rdx, rax);
  out.mov(rax, Imm(reinterpret_cast<void*>(grow_at)));
  write_routine_call(out, kPool);
  out.jmp(rax);
}

void send_jump(Exit::Jump jump, const void* code) {
  const auto distance = static_cast<Word>(static_cast<const uint8_t*>(code) - jump.end);
  if (fits_32_bits(distance)) std::memcpy(jump.writable_end - sizeof(int32_t), &distance, sizeof(int32_t));
}

class Native : public NativeBackend {
 public:
  explicit Native(size_t slot_count)
      : slot_count_(slot_count),
        enter_(assemble(write_enter).code),
        leave_(assemble(write_leave).code),
        routine_caller_(assemble(write_routine_caller).code),
        grow_(assemble(write_grow).code) {}

  bool works() const { return enter_ && leave_ && routine_caller_ && grow_; }

  void prepare(Exit& exit) override {
    exit.code = exit.kind == Exit::Kind::Lazy ? grow_ : leave_;
    if (exit.kind == Exit::Kind::Lazy) std::ranges::fill(static_cast<LazyExit&>(exit).buckets, grow_);
  }

  void attach(Exit& exit, const Block& block) override {
    size_t no_frame = 0;
    if (const void* code = compile(exit, block, no_frame)) return link(exit, code);
    exit.kind = Exit::Kind::ToPlainMachine;
  }

  const void* attach_lazy(Runtime& runtime, const WaitingFrame& frame, LazyExit& exit, const Block& block) override {
    size_t frame_words = 0;
    const void* code = compile(exit, block, frame_words);
    if (code == nullptr) throw std::bad_alloc();
    if (exit.buckets.empty()) {
      link(exit, code);
    } else {
      exit.buckets[exit.bucket_of(frame.read(exit.subject).value_or(0))] = code;
    }
    constexpr size_t kWordsOfACall = 2;
    runtime.stack.largest_frame = std::max(runtime.stack.largest_frame, sizeof(Word) * (frame_words + kWordsOfACall));
    return code;
  }

  Exit* run(Runtime& runtime, Exit& start) override {
    return reinterpret_cast<Exit*>(enter(runtime, start, runtime.steps_left));
  }

  Word call(Runtime& runtime, LazyExit& entry, size_t depth) override {
    return enter(runtime, entry, depth * kOneCallDeeper + kCallsBetweenPolls);
  }

 private:
  struct Failure : asmjit::ErrorHandler {
    void handleError(asmjit::Error, const char*, asmjit::BaseEmitter*) override { has_happened = true; }
    bool has_happened = false;
  };
  struct Memory {
    uint8_t* code = nullptr;
    uint8_t* writable = nullptr;
  };

  Word enter(Runtime& runtime, Exit& start, Word counter) const {
    return reinterpret_cast<Word (*)(Runtime*, Exit*, Word)>(enter_)(&runtime, &start, counter);
  }

  // No code if memory has run out, or the system forbids new code.
  Memory assemble(const std::function<void(Assembler&)>& write) {
    Failure failure;
    asmjit::CodeHolder holder;
    holder.init(asmjit::Environment::host());
    holder.setErrorHandler(&failure);
    Assembler out(&holder);
    write(out);
    void* code = nullptr;
    void* writable = nullptr;
    const bool is_made = !failure.has_happened && holder.flatten() == asmjit::kErrorOk &&
                         holder.resolveUnresolvedLinks() == asmjit::kErrorOk &&
                         memory_.alloc(&code, &writable, holder.codeSize()) == asmjit::kErrorOk &&
                         holder.relocateToBase(reinterpret_cast<uintptr_t>(code)) == asmjit::kErrorOk &&
                         holder.copyFlattenedData(writable, holder.codeSize()) == asmjit::kErrorOk;
    return is_made ? Memory{static_cast<uint8_t*>(code), static_cast<uint8_t*>(writable)} : Memory{};
  }

  const void* compile(const Exit& entry, const Block& block, size_t& frame_words) {
    std::vector<Writer::OpenJump> jumps;
    const Memory memory = assemble([&](Assembler& out) {
      Writer writer(out, block, entry, slot_count_, routine_caller_);
      writer.write_block();
      jumps = std::move(writer.open_jumps);
      frame_words = writer.registers.frame_words();
    });
    if (memory.code == nullptr) return nullptr;
    for (const auto& [exit, end] : jumps) {
      const Exit::Jump jump{memory.code + end, memory.writable + end};
      // The specialiser's code may go before that of functions, so no function keeps a jump of it.
      const bool may_keep = (exit->kind == Exit::Kind::Lazy) == (entry.kind == Exit::Kind::Lazy);
      if (exit->is_linked) {
        send_jump(jump, exit->code);
      } else if (may_keep) {
        exit->jumps.push_back(jump);
      }
    }
    return memory.code;
  }

  static void link(Exit& exit, const void* code) {
    exit.code = code;
    exit.is_linked = true;
    for (const Exit::Jump jump : std::exchange(exit.jumps, {})) send_jump(jump, code);
  }

  size_t slot_count_;
  asmjit::JitAllocator memory_;
  void* enter_;
  const void* leave_;
  const void* routine_caller_;
  const void* grow_;
};

}  // namespace
}  // namespace kcore::special::x86

std::unique_ptr<kcore::special::NativeBackend> kcore::special::make_native_backend(size_t slot_count) {
  auto backend = std::make_unique<x86::Native>(slot_count);
  return backend->works() ? std::move(backend) : nullptr;
}
