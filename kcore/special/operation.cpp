#include "kcore/special/operation.hpp"

#include <cassert>

#include "kcore/match/tables.hpp"

namespace kcore::special {

bool guard_holds(const Operation& guard, Word a, Word b) {
  switch (guard.action) {
    case Action::GuardEqual: return a == b;
    case Action::GuardLess: return static_cast<int64_t>(a) < static_cast<int64_t>(b);
    case Action::GuardSmall: return a & 1;
    case Action::GuardNoNode: return !is_node(a);
    case Action::GuardImmediate: return static_cast<uint32_t>(a) == immediate(guard.symbol);
    case Action::GuardNode: return is_node(a) && node_of(a)->symbol == guard.symbol;
    case Action::GuardSort: return guard.members->has(symbol_of(a));
    case Action::GuardShape: return node_of(a)->size == index_of(guard.shape);
    default: assert(guard.action == Action::GuardUnique); return node_of(a)->references == 1 && node_of(a)->hash == 0;
  }
}

}  // namespace kcore::special
