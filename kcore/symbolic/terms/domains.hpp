// Where a partial function has a value, as far as its rules show without induction.
#pragma once

#include "kcore/symbolic/terms/simplifier.hpp"

namespace kcore::symbolic {

// The needs, with "a rule matches and has a value" in place of each Operator::Defined. That follows from them, but is
// weaker where a function recurs, has no rules, or has very many cases. It may have new variables, for any values.
Term as_far_as_rules_say(Simplifier& simplifier, const Term& needs);

}  // namespace kcore::symbolic
