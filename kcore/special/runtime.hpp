// What blocks work on, and the routines that they call for all that is not worth inlining.
#pragma once

#include <csetjmp>
#include <exception>

#include "kcore/machine/interpreter.hpp"
#include "kcore/special/block.hpp"
#include "kcore/special/call_stack.hpp"

namespace kcore::special {

constexpr size_t kMaxArguments = 24;
constexpr size_t kMaxOperands = 32;  // of a call in the specialiser's blocks
constexpr size_t kMaxRegisters = size_t{1} << 15;

class FunctionCompiler;

// The references that wait to be released when the slots are next written. Machine code adds to them while there is
// room.
struct Deferred {
  Deferred() = default;
  Deferred(const Deferred&) = delete;
  Deferred& operator=(const Deferred&) = delete;
  ~Deferred() { delete[] begin; }

  void add(Word term);

  Word* begin = nullptr;
  Word* end = nullptr;
  Word* limit = nullptr;
};

struct Runtime {
  uint64_t steps_left;
  Word third;
  Word* slots;
  size_t slot_count;
  Interpreter* interpreter;
  FunctionCompiler* functions;
  Deferred deferred;
  std::jmp_buf* out_of_memory;  // an exception cannot pass through machine code
  std::exception_ptr failure;   // likewise, so a function that fails leaves it here and gives 0
  CallStack stack;
  uint64_t calls = 0;      // in this step, in whole polls
  uint64_t further_steps;  // of a Batch
  uint32_t blocks_made = 0;
  uint32_t anchors_made = 0;
  Word arguments[kMaxArguments];
  Word operands[kMaxArity + 2];  // with the caller and a hole
  Word registers[kMaxRegisters];

  Word& at(Word location) { return location < slot_count ? slots[location] : arguments[location - slot_count]; }
};

// For a routine: gives what `work` does, or leaves all machine code if memory runs out.
template <class Work>
Word allocating(Runtime* runtime, Work work) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    // The jump must come after the handler has ended.
  }
  std::longjmp(*runtime->out_of_memory, 1);
}

// Runs blocks in `work`, which must own nothing, and throws std::bad_alloc if a routine has run out of memory.
template <class Work>
auto catching_out_of_memory(Runtime& runtime, Work work) {
  std::jmp_buf here;
  std::jmp_buf* const outer = std::exchange(runtime.out_of_memory, &here);
  const CallStack::Mark mark = runtime.stack.mark();
  const auto restore = [&] {
    runtime.out_of_memory = outer;
    runtime.stack.go_back_to(mark);
  };
  if (setjmp(here) != 0) {
    restore();
    throw std::bad_alloc();
  }
  const auto result = work();
  restore();
  return result;
}

namespace routines {

Word find(Runtime* runtime, Word table, Word key);
// 0 if the plain machine should take this step: it fails, has an effect, or would copy something large.
Word call(Runtime* runtime, Word instruction, Word unused);
// Leaves the header to the caller.
Word allocate(Runtime* runtime, Word fields, Word unused);
Word destroy(Runtime* runtime, Word node, Word unused);
Word open(Runtime* runtime, Word node, Word fields);
Word own(Runtime* runtime, Word node, Word fields);
Word defer(Runtime* runtime, Word term, Word unused);
Word release_deferred(Runtime* runtime, Word unused, Word also_unused);
// The location is the third operand.
Word put(Runtime* runtime, Word key, Word value);
Word remove(Runtime* runtime, Word key, Word location);

}  // namespace routines

// What routines::call computes, on borrowed operands; no term where that gives 0.
Term call_purely(Interpreter& interpreter, const Instruction& instruction, std::span<const Word> operands);

}  // namespace kcore::special
