// The routines that compiled functions call. One that fails leaves its exception in the Runtime, and gives 0.
#pragma once

#include "kcore/special/backend.hpp"

namespace kcore::special::routines {

// Gives the code of the block that it has compiled.
Word grow(Runtime* runtime, const WaitingFrame& frame, LazyExit& exit);
Word poll(Runtime* runtime, Word caller, Word depth);
Word fail(Runtime* runtime, Word exception, Word unused);

// These borrow, and lend their result; 0 means that there is none.
Word item(Runtime* runtime, Word list, Word instruction);
Word next_key(Runtime* runtime, Word map, Word previous);
// These borrow, and 0 means that they decline. The hook's shortcut is the third operand.
Word shortcut(Runtime* runtime, Word first, Word second);
Word equal(Runtime* runtime, Word left, Word right);

// These use up their operands.
Word push_all(Runtime* runtime, Word computation, Word stack);
Word put_in_map(Runtime* runtime, Word map, Word key);
Word remove_from_map(Runtime* runtime, Word map, Word key);
Word push_front(Runtime* runtime, Word item, Word list);
Word drop_first(Runtime* runtime, Word list, Word unused);

// These may fail. The first two find their terms in Runtime::operands.
Word operate(Runtime* runtime, Word instruction, Word unused);
Word unmatched_call(Runtime* runtime, Word function, Word caller);
Word read_slot(Runtime* runtime, Word slot, Word caller);
Word fresh(Runtime* runtime, Word unused, Word also_unused);

}  // namespace kcore::special::routines
