// What blocks work on, and the routines that they call for all that is not worth inlining.
#pragma once

#include <csetjmp>

#include "kcore/machine/interpreter.hpp"
#include "kcore/special/block.hpp"

namespace kcore::special {

constexpr size_t kMaxArguments = 24;
constexpr size_t kMaxOperands = 32;
constexpr size_t kMaxRegisters = size_t{1} << 15;

struct Runtime {
  uint64_t steps_left;
  Word has_deferred;
  Word* slots;
  size_t slot_count;
  Interpreter* interpreter;
  std::vector<Word>* deferred;
  std::jmp_buf* out_of_memory;  // an exception cannot pass through machine code
  uint32_t blocks_made = 0;
  uint32_t anchors_made = 0;
  Word arguments[kMaxArguments];
  Word operands[kMaxOperands];
  Word registers[kMaxRegisters];

  Word& at(Word location) { return location < slot_count ? slots[location] : arguments[location - slot_count]; }
};

using Routine = Word (*)(Runtime* runtime, Word first, Word second);

namespace routines {

Word find(Runtime* runtime, Word table, Word key);
// 0 if the plain machine should take this step: it fails, has an effect, or would copy something large.
Word call(Runtime* runtime, Word instruction, Word unused);
// Leaves the header to the caller.
Word allocate(Runtime* runtime, Word fields, Word unused);
Word destroy(Runtime* runtime, Word node, Word unused);
Word open(Runtime* runtime, Word node, Word fields);
Word defer(Runtime* runtime, Word term, Word unused);
Word release_deferred(Runtime* runtime, Word unused, Word also_unused);
// The location is the first operand.
Word put(Runtime* runtime, Word key, Word value);
Word remove(Runtime* runtime, Word key, Word location);

}  // namespace routines

// What routines::call computes, on borrowed operands; no term where that gives 0.
Term call_purely(Interpreter& interpreter, const Instruction& instruction, std::span<const Word> operands);

// Runs blocks from `start` on, until an exit has none.
class Backend {
 public:
  virtual ~Backend() = default;
  // Gives its code to an exit that has no block.
  virtual void prepare(Exit& exit) = 0;
  virtual void attach(Exit& exit, const Block& block) = 0;
  virtual Exit* run(Runtime& runtime, Exit& start) = 0;
};

std::unique_ptr<Backend> make_portable_backend();
// Null where the host does not allow it.
std::unique_ptr<Backend> make_native_backend(size_t slot_count);

}  // namespace kcore::special
