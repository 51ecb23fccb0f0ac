#pragma once

#include "kcore/lower/patterns.hpp"

namespace kcore {

// #fun(P => B)(A)  becomes  #let P = A #in B.
void turn_lambdas_into_lets(Pattern& pattern, Namer& namer);

}  // namespace kcore
