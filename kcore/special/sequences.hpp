// Computations and lists over symbolic values.
#pragma once

#include "kcore/special/trace.hpp"

namespace kcore::special {

ValueId record_push_all(Trace& trace, ValueId computation, ValueId stack);
ValueId record_from_stack(Trace& trace, ValueId stack);
// No value if the list is too short.
ValueId record_item(Trace& trace, ValueId list, uint32_t index, bool from_back);
ValueId record_drop_first(Trace& trace, ValueId list);

}  // namespace kcore::special
