// At its end a block takes the old contents of the slots apart and builds the new ones. Where it would free a node and
// allocate another of that size, it keeps the node, and stores only the fields that change.
#pragma once

#include <span>
#include <vector>

#include "kcore/special/operation.hpp"

namespace kcore::special {

struct OpenedNode {
  Register node;
  NodeHeader header;
  std::vector<Register> fields;
};

// `building` makes and stores the new contents. The result does that too, and also opens the nodes, in their order.
std::vector<Operation> build_and_open(std::span<const Operation> building, std::span<const OpenedNode> opened);

}  // namespace kcore::special
