#pragma once

#include "kcore/symbolic/terms/symbols.hpp"

namespace kcore::symbolic {

// The same term in K's notation, for printing: without operators that no definition declares, and with fewer `notBool`.
Term readable(Symbols& symbols, const Term& term);

}  // namespace kcore::symbolic
