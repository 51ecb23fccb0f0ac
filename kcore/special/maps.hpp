// Maps and sets over symbolic values. A record is a node like any other, with a field for each key. An update of a
// table stays an Update value until its step ends, and is then made in place if nothing needs the old table.
#pragma once

#include "kcore/special/trace.hpp"

namespace kcore::special {

// These two give no value if there is no such key.
ValueId record_find(Trace& trace, ValueId map, ValueId key);
ValueId record_next_key(Trace& trace, ValueId map, ValueId previous);
// With no value, it removes the key.
ValueId record_update(Trace& trace, ValueId map, ValueId key, ValueId value);

// At the end of a step: afterwards no slot holds an Update.
void record_updates_of_slots(Trace& trace);

}  // namespace kcore::special
