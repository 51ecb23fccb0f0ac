// A search for final states need not interleave the steps that a thread takes on its own.
#pragma once

#include <vector>

#include "kcore/lower/rule_set.hpp"

namespace kcore {

// By index into RuleSet::rewrites. A rule is private if it touches only the cells of one innermost instance, no rule
// outranks it, and wherever it applies no rule that is not private can match that instance. When a private rule is all
// that an instance can do, every way to a final state either takes that step or drops the instance, and nothing before
// it can tell whether it was taken. So taking it at once loses no final state.
std::vector<bool> find_private_rewrites(const Definition& definition, const RuleSet& rules);

}  // namespace kcore
