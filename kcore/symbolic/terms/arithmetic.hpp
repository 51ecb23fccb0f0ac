#pragma once

#include "kcore/symbolic/terms/simplifier.hpp"

namespace kcore::symbolic {

constexpr bool is_about_integers(Operator top) { return top >= Operator::Less && top <= Operator::Logarithm; }
constexpr bool makes_polynomial(Operator top) { return top >= Operator::Add && top <= Operator::Multiply; }

// Some of the arguments are not values.
Term apply_to_integers(Simplifier& simplifier, Operator top, SymbolId symbol, Terms& arguments);

}  // namespace kcore::symbolic
