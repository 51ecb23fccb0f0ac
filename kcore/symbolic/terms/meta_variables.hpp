// The builtins of UNIFICATION, which treat variables as things. A type inferencer generalises a type with them.
#pragma once

#include "kcore/symbolic/terms/symbols.hpp"

namespace kcore::symbolic {

// No term for a hook that is not known here.
Term apply_to_meta_variables(Symbols& symbols, std::string_view hook, std::span<const Term> arguments);

}  // namespace kcore::symbolic
