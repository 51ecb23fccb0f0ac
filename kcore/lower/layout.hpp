#pragma once

#include "kcore/lower/rule_set.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// Gives the cells their slots, in the order of the configuration.
Layout lay_out_slots(const Vocabulary& vocabulary);

}  // namespace kcore
