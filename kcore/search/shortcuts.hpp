// A search need not interleave the steps that a thread takes on its own.
#pragma once

#include <vector>

#include "kcore/lower/rule_set.hpp"

namespace kcore {

enum class Reach : uint8_t {
  Shared,
  Local,    // the rule touches only the cells of one innermost instance, and no rule outranks it
  Private,  // it is local, and wherever it applies no shared rule can match that instance
};

// By index into RuleSet::rewrites. When a private rule is all that an instance can do, every way to a final state
// either takes that step or drops the instance, and no other rule can tell whether it was taken. So taking it at once
// loses no final state. Where there are no levels, all rules are private.
std::vector<Reach> find_reach_of_rewrites(const Definition& definition, const RuleSet& rules);

}  // namespace kcore
