#include "kcore/special/call_stack.hpp"

#include <algorithm>

namespace kcore::special {

void CallStack::grow() {
  const size_t kept = used();
  const size_t new_bytes = 2 * (kept + room_wanted());
  char* larger = new char[new_bytes];
  pointer = std::copy_backward(pointer, pointer + kept, larger + new_bytes);
  delete[] memory;
  memory = larger;
  bytes = new_bytes;
}

}  // namespace kcore::special
