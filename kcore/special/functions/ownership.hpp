// Where the uses of locals become real references, and dying nodes become new ones.
#pragma once

#include "kcore/special/functions/path.hpp"

namespace kcore::special::functions {

enum class Settling : uint8_t {
  Light,     // a dying term stays while it lends a part of itself
  Thorough,  // none stays, so that no count is higher than on the plain machine, and updates in place still happen
  Final,     // likewise, and without a fork
};

// Lets go of the terms that have no use left. Of a node with no other holder, it keeps the memory.
void settle(Path& path, Settling settling);
void free_spare_memory(Path& path);
// Before the function is left.
void let_go_of_all(Path& path);

// Trades one use for a reference, which the caller must hand on.
Register take_reference(Path& path, LocalId id);
// The local that holds a reference which keeps this one alive; none if the function only borrows it.
LocalId keeper_of(Path& path, LocalId id);

// A virtual node, which takes over the uses of its fields.
LocalId make_node(Path& path, SymbolId symbol, std::span<const LocalId> fields);
// Makes a virtual node real.
void build(Path& path, LocalId id);

}  // namespace kcore::special::functions
