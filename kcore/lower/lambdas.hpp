#pragma once

#include "kcore/model/pattern_tools.hpp"

namespace kcore {

// #fun(P => B)(A)  becomes  #let P = A #in B.
void turn_lambdas_into_lets(Pattern& pattern, Namer& namer);

}  // namespace kcore
