#pragma once

#include "kcore/lower/rule_set.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// Gives the cells their slots, in the order of the configuration.
Layout lay_out_slots(const Vocabulary& vocabulary);

// Whether the rule can take a step while this many levels are in focus.
bool runs_at(const Layout& layout, const Rewrite& rewrite, unsigned depth);

}  // namespace kcore
