#pragma once

#include "kcore/match/code.hpp"

namespace kcore {

// What a pattern computes when it stands on a right side or in a condition.
Expression compile_term(Code& code, const Clause& clause, const Bindings& bindings, const Pattern& pattern);
// The same as a stack; see sequence.hpp.
Expression compile_stack(Code& code, const Clause& clause, const Bindings& bindings, const Pattern& pattern);

// Whether its value may be empty, or more than one item.
bool may_be_computation(Code& code, const Pattern& pattern);
// Whether the hook skips its second operand when the first decides.
bool is_short_circuit(std::string_view hook);
// The parts of a condition that must all be true, in order.
void split_conjunction(const Signature& signature, const Pattern& condition, std::vector<const Pattern*>& parts);
// In the order of their first use, once each; "_" counts.
void collect_variables(const Pattern& pattern, std::vector<const Pattern*>& variables);

}  // namespace kcore
