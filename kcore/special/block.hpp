// A block is what is left of a run of steps once all that depends only on the program has been folded away.
//
// It is straight-line code. While it runs, the slots keep what they held at the last anchor and nothing is freed, so
// its registers only borrow. Only large maps change under it, in place, at the end of a step. A guard that fails leaves
// through an exit, whose snapshot says how to make the configuration from before that step. At its end a block writes
// the slots, lets go of what they held, and jumps to an anchor.
#pragma once

#include <deque>
#include <vector>

#include "kcore/special/value.hpp"
#include "kcore/term/record.hpp"

namespace kcore::special {

struct Block;

// Each names the members of Operation that it uses.
enum class Action : uint8_t {
  Constant,    // to = constant
  LoadStored,  // to = what location holds
  LoadField,   // to = field position of a
  Find,        // to = the table a at the key b, or 0; key_is_index

  // A guard leaves through its exit unless:
  GuardEqual,      // a == b
  GuardUnequal,    // a != b
  GuardLess,       // a < b, of small integers
  GuardAtMost,     // a <= b, likewise
  GuardSmall,      // a is a small integer
  GuardImmediate,  // a is an immediate of symbol
  GuardNode,       // a is a node of symbol
  GuardShape,      // the record a has shape
  GuardSteps,      // the run may take steps more

  // to = a op b, of small integers. They leave through their exit if the result is not small.
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,

  SetOperand,  // operand position = a
  Call,        // to = callee on the operands, or it leaves. The result is released when the slots are next written

  Allocate,   // to = a node with header and field_count fields
  SetField,   // field position of a = b
  SetLength,  // of the list link a, whose rest is b

  Retain,   // a; form
  Release,  // a; form
  Open,     // trades a reference to the node a for one to each of its field_count fields
  Defer,    // releases a when the slots are next written
  ReleaseDeferred,

  Put,     // in the map at location, the key a = b, which it takes over; key_is_index
  Remove,  // from the map at location, the key a
  Store,   // location = a
  Jump,    // counts steps, and goes to exit
};

// It can be dropped if nothing uses its result.
constexpr bool is_load(Action action) {
  return action == Action::Constant || action == Action::LoadStored || action == Action::LoadField ||
         action == Action::Find;
}

// What is known of a word whose references are counted.
enum class WordForm : uint8_t { AnyTerm, Node, NodeOrNothing };

struct Exit {
  enum class Kind : uint8_t {
    Side,            // a guard has failed; a block may grow here
    OutOfSteps,      // the block is longer than the run may go
    Anchor,          // the way into an anchor's first block
    ToPlainMachine,  // no block will grow here
  };

  const void* code = nullptr;   // where machine code goes on; first, so that it is found without an offset
  const Block* next = nullptr;  // the block that has grown here
  const Block* block = nullptr;
  uint32_t snapshot = 0;
  uint32_t visits = 0;
  // How many blocks in a row have failed in this one step.
  uint32_t failures = 0;
  Kind kind = Kind::Side;
};

struct NodeHeader {
  SymbolId symbol;
  uint32_t size;
};

struct Operation {
  Action action;
  Register to = Register::None;
  Register a = Register::None;
  Register b = Register::None;
  uint32_t field_count = 0;
  bool key_is_index = false;  // a small integer, in what is known to be a table
  WordForm form = WordForm::AnyTerm;
  union {
    Word constant = 0;
    Location location;
    uint32_t position;
    uint32_t steps;
    SymbolId symbol;
    Shape shape;
    NodeHeader header;
    const Instruction* callee;
  };
  Exit* exit = nullptr;
};

struct Anchor;

struct Block {
  Anchor* anchor = nullptr;  // at the root of its tree
  uint32_t number = 0;       // for printing
  std::vector<Operation> operations;
  std::deque<Exit> exits;
  Values values;
  std::vector<Snapshot> snapshots;
  // Lower registers were assigned by the blocks on the way from the anchor.
  uint32_t first_register = 0;
  uint32_t end_register = 0;
  std::vector<bool> is_kept;  // by register from the first: whether an exit may need it

  size_t bytes() const {
    constexpr size_t kCodeBytes = 32;
    size_t total = sizeof(Block) + operations.size() * (sizeof(Operation) + kCodeBytes) + exits.size() * sizeof(Exit);
    for (const Snapshot& snapshot : snapshots) total += sizeof(Snapshot) + 2 * sizeof(ValueId) * snapshot.stored.size();
    return total + values.size() * sizeof(Value);
  }
};

}  // namespace kcore::special
