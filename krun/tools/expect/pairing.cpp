#include "krun/tools/expect/pairing.hpp"

#include <cstdint>
#include <unordered_map>
#include <utility>

namespace krun {
namespace {

constexpr size_t kNone = SIZE_MAX;

struct Partners {
  std::vector<size_t> of_wanted;
  std::vector<size_t> of_actual;
};

// Looks breadth first for a chain of swaps that frees a partner for `start`, and makes them.
bool augment(Partners& partners, size_t start, const std::function<bool(size_t, size_t)>& fits) {
  const size_t count = partners.of_actual.size();
  std::unordered_map<size_t, size_t> reached_from;
  std::vector<size_t> queue = {start};
  for (size_t next = 0; next < queue.size(); ++next) {
    const size_t wanted = queue[next];
    for (size_t offset = 0; offset < count; ++offset) {
      // Both sides are usually in the same order.
      size_t actual = (wanted + offset) % count;
      if (reached_from.contains(actual) || !fits(wanted, actual)) continue;
      reached_from[actual] = wanted;
      if (partners.of_actual[actual] != kNone) {
        queue.push_back(partners.of_actual[actual]);
        continue;
      }
      while (actual != kNone) {
        partners.of_actual[actual] = reached_from[actual];
        actual = std::exchange(partners.of_wanted[reached_from[actual]], actual);
      }
      return true;
    }
  }
  return false;
}

}  // namespace

Pairing::Pairing(size_t wanted, size_t actual, const std::function<bool(size_t, size_t)>& fits) {
  Partners partners{std::vector<size_t>(wanted, kNone), std::vector<size_t>(actual, kNone)};
  for (size_t index = 0; index < wanted; ++index) {
    if (!augment(partners, index, fits)) lacking.push_back(index);
  }
  for (size_t index = 0; index < actual; ++index) {
    if (partners.of_actual[index] == kNone) spare.push_back(index);
  }
}

}  // namespace krun
