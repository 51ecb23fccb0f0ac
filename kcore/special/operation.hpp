// The operations that blocks are made of. The specialiser and the compiler of functions both write them, and a back end
// runs them. A block is straight-line code: it is left through an exit, where another block may begin.
#pragma once

#include <boost/container/small_vector.hpp>
#include <vector>

#include "kcore/special/value.hpp"
#include "kcore/term/record.hpp"

namespace kcore::special {

struct Block;
struct Runtime;

// For all that is not worth inlining. A third operand is in Runtime::third.
using Routine = Word (*)(Runtime* runtime, Word first, Word second);

// Each names the members of Operation that it uses.
enum class Action : uint8_t {
  Constant,     // to = constant
  LoadStored,   // to = what location holds
  LoadField,    // to = field position of a
  LoadOperand,  // to = operand position
  Find,         // to = the table a at the key b, or 0; key_is_index

  // A guard leaves through its exit unless this holds; with is_negated, if it holds.
  GuardEqual,      // a == b
  GuardLess,       // a < b, of small integers
  GuardSmall,      // a is a small integer
  GuardNoNode,     // a is not a node
  GuardImmediate,  // a is an immediate of symbol
  GuardNode,       // a is a node of symbol
  GuardSort,       // the symbol of a is one of members
  GuardShape,      // the record a has shape
  GuardUnique,     // the node a has one reference and no hash
  GuardSteps,      // the run may take steps more

  Arithmetic,  // to = a op b, of small integers. It leaves if the result is not small

  SetOperand,  // operand position = a
  Call,        // to = callee on the operands, or it leaves. The result is released when the slots are next written
  Run,         // to = routine of a, b and c. If it has an exit, it leaves when that gives 0

  Allocate,   // to = a node with header and field_count fields
  SetHeader,  // of the node a
  SetField,   // field position of a = b
  SetLength,  // of the list link a, whose rest is b

  Retain,   // a; form
  Release,  // a; form
  Open,     // trades a reference to the node a for one to each of its field_count fields
  Own,      // as Open, but to = a node that has those fields and no other holder: a itself, or else a copy
  Free,     // the memory of the node a, with field_count fields
  Defer,    // releases a when the slots are next written
  ReleaseDeferred,

  Put,        // in the map at location, the key a = b, which it takes over; key_is_index
  Overwrite,  // in the array of the table a, the index b = c; or it leaves, if that takes more than one store
  Remove,     // from the map at location, the key a
  Store,      // location = a
  Jump,       // counts steps, and goes to exit

  // Only machine code has functions, and so these.
  Invoke,      // to = the function at target on the arguments. It leaves if that fails
  TailInvoke,  // goes on in the function at target with the arguments
  Return,      // a
  Poll,        // counts a call by the clause a. It leaves if the run must stop
  CountStep,   // it leaves if the batch of steps is over
  HoleIn,      // to = an address whose field 0 is field position of a
  Dispatch,    // goes to the bucket of exit that a falls into
  Loop,        // goes to exit, the head of a loop, with the key a
  Leave,       // goes to exit
};

// It can be dropped if nothing uses its result.
constexpr bool is_load(Action action) { return action <= Action::Find; }
constexpr bool is_guard(Action action) { return action >= Action::GuardEqual && action <= Action::GuardSteps; }

// What is known of a word whose references are counted.
enum class WordForm : uint8_t { AnyTerm, Node, NodeOrNothing };

struct Exit {
  enum class Kind : uint8_t {
    Side,            // a guard has failed; a block may grow here
    OutOfSteps,      // the block is longer than the run may go
    Anchor,          // the way into an anchor's first block
    ToPlainMachine,  // no block will grow here
    Lazy,            // a LazyExit
  };
  // The end of a jump in machine code, as the processor sees it and where it can be written.
  struct Jump {
    const uint8_t* end;
    uint8_t* writable_end;
  };

  const void* code = nullptr;   // where machine code goes on; first, so that it is found without an offset
  const Block* next = nullptr;  // the block that has grown here
  const Block* block = nullptr;
  uint32_t snapshot = 0;  // of a LazyExit: its number, for printing
  uint32_t visits = 0;
  // How many blocks in a row have failed in this one step.
  uint32_t failures = 0;
  Kind kind = Kind::Side;
  bool is_linked = false;                         // `code` is that of a block
  boost::container::small_vector<Jump, 1> jumps;  // to be sent straight to the block that grows here
};

// An exit in a function. Its block is compiled when it is first taken, and finds the registers where they were left.
struct LazyExit : Exit {
  // The function of a word whose low bits choose a bucket.
  enum class Spread : uint8_t { BySymbol, ByWord };

  std::vector<Register> live;  // the next block needs these, and may use others that happen to be at hand
  Register first_free = Register::None;
  // Which registers are in the processor's, and which in each word of the frame. The back end fills these in, except
  // at the entry of a function, whose arguments are the `holders` in their order.
  std::vector<Register> holders;
  std::vector<Register> frame;
  // Of a Dispatch: the code for each bucket, whose number is a power of two.
  std::vector<const void*> buckets;
  Spread spread = Spread::BySymbol;
  Register subject = Register::None;

  size_t bucket_of(Word word) const {
    const Word bits = spread == Spread::BySymbol ? index_of(symbol_of(word)) : (word >> 1) + (word >> 32);
    return bits & (buckets.size() - 1);
  }
};

// The first arguments of a function are in the processor's registers, and the others among the operands.
constexpr size_t kArgumentsInRegisters = 8;

struct NodeHeader {
  SymbolId symbol;
  uint32_t size;
};

struct Operation {
  Action action;
  Register to = Register::None;
  Register a = Register::None;
  Register b = Register::None;
  Register c = Register::None;
  uint32_t field_count = 0;
  bool key_is_index = false;  // a small integer, in what is known to be a table
  bool is_negated = false;
  bool is_address = false;  // of a constant that is no term
  bool fills_hole = false;  // of a call under a constructor, which counts towards the depth although it is a jump
  WordForm form = WordForm::AnyTerm;
  union {
    Word constant = 0;
    Location location;
    uint32_t position;
    uint32_t steps;
    SymbolId symbol;
    Shape shape;
    NodeHeader header;
    Op op;
    const SortMembers* members;
    const Instruction* callee;
    Routine routine;
    LazyExit* target;
  };
  const std::vector<Register>* arguments = nullptr;
  Exit* exit = nullptr;
};

// The test of any guard but GuardSteps, before it is negated.
bool guard_holds(const Operation& guard, Word a, Word b);

// Calls `visit` with each register that the operation reads.
template <class Visit>
void for_each_source(const Operation& operation, Visit visit) {
  for (const Register reg : {operation.a, operation.b, operation.c}) {
    if (reg != Register::None) visit(reg);
  }
  if (operation.arguments == nullptr) return;
  for (const Register reg : *operation.arguments) visit(reg);
}

}  // namespace kcore::special
