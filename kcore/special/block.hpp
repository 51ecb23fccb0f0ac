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

namespace kcore::special {

struct Block;

enum class Action : uint8_t {
  // No effect but on `to`.
  Constant,    // `word`
  LoadStored,  // location `word`
  LoadField,   // field `word` of a
  Find,        // the table a at the key b, or 0. `word` is 1 if the key is a small integer

  // These may leave through `exit`.
  RequireEqual,
  RequireUnequal,
  RequireLess,
  RequireAtMost,
  RequireSmall,
  RequireImmediate,  // a is an immediate of the symbol `word`
  RequireNode,       // a is a node of the symbol `word`
  RequireShape,      // the record a has the shape `word`
  RequireSteps,      // `word` more steps may be taken
  Add,               // of small integers, to a small integer; likewise the next four
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Call,  // the Instruction at `word`, on the operands. Its result is released when the slots are next written

  SetOperand,  // number `word` = a
  Allocate,    // a node of `count` fields; `word` is its symbol and size
  SetField,    // field `word` of a = b
  SetLength,   // of the list link a, whose rest is b
  Retain,      // `word` is a Certainty; likewise Release
  Release,
  Open,   // trades a reference to the node a for one to each of its `word` fields
  Defer,  // releases a when the slots are next written
  ReleaseDeferred,
  Put,     // in the map at location `word`, the key a = b, which it takes over. `count` is 1 for a table and an index
  Remove,  // likewise the key a
  Store,   // location `word` = a
  Jump,    // counts `word` steps, and goes to `exit`
};

enum Certainty : Word { kMayBeNode, kIsNode, kMayBeNothing };

struct Exit {
  const void* code = nullptr;   // where machine code goes on; first, so that it is found without an offset
  const Block* next = nullptr;  // the block that has grown here
  const Block* block = nullptr;
  uint32_t snapshot = 0;
  uint32_t visits = 0;
  // How many blocks in a row have failed in this one step.
  uint32_t failures = 0;
  enum class Kind : uint8_t { Guard, OutOfSteps, Anchor, End } kind = Kind::Guard;
};

struct Operation {
  Action action;
  Register to = Register::None;
  Register a = Register::None;
  Register b = Register::None;
  uint32_t count = 0;
  Word word = 0;
  Exit* exit = nullptr;
};

struct Anchor;

struct Block {
  Anchor* anchor = nullptr;  // at the root of its tree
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
