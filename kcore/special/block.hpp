// A block is what is left of a run of steps once all that depends only on the program has been folded away.
//
// It is straight-line code. While it runs, the slots keep what they held at the last anchor and nothing is freed, so
// its registers only borrow. Only large maps change under it, in place, at the end of a step. A guard that fails leaves
// through an exit, whose snapshot says how to make the configuration from before that step. At its end a block writes
// the slots, lets go of what they held, and jumps to an anchor.
//
// The blocks of a function have no anchor, and use only the operations; see functions/compiler.hpp.
#pragma once

#include <deque>
#include <vector>

#include "kcore/special/operation.hpp"

namespace kcore::special {

struct Anchor;

struct Block {
  Anchor* anchor = nullptr;  // at the root of its tree
  uint32_t number = 0;       // for printing
  std::vector<Operation> operations;
  std::deque<std::vector<Register>> argument_lists;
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
