#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace krun {

// Gives as many of the wanted things as possible an actual thing of their own that fits. Being greedy is not enough:
// a `_` might take the only one that fits another.
struct Pairing {
  Pairing(size_t wanted, size_t actual, const std::function<bool(size_t wanted, size_t actual)>& fits);

  std::vector<size_t> lacking;  // the wanted things that got none
  std::vector<size_t> spare;    // the actual things that are left
};

}  // namespace krun
