// The builtins that read a List, a String or Bytes by position, or measure one.
#pragma once

#include "kcore/symbolic/terms/simplifier.hpp"

namespace kcore::symbolic {

// Some of the arguments are not values. No term if nothing is known of this builtin.
Term apply_to_rows(Simplifier& simplifier, SymbolId symbol, const Terms& arguments);

}  // namespace kcore::symbolic
