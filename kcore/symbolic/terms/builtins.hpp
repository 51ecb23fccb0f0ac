// What is known of the builtins that are not Operators. Each fact must agree with the hook on all arguments.
#pragma once

#include "kcore/symbolic/terms/simplifier.hpp"

namespace kcore::symbolic {

bool is_total_builtin(Symbols& symbols, SymbolId function);
bool is_injective_builtin(const Symbols& symbols, SymbolId function);

// Whether the builtin only moves the unknown parts of these arguments about, so that the machine can apply it.
bool is_blind_to_unknowns(const Symbols& symbols, SymbolId function, const Terms& arguments);

// The call, said with builtins that are understood better. No term if it cannot be.
Term by_other_builtins(Simplifier& simplifier, SymbolId function, const Terms& arguments);

}  // namespace kcore::symbolic
