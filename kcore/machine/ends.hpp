// The two ends of a run: what it must be given, and whether it left work undone.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "kcore/machine/machine.hpp"

namespace kcore {

// The variables of an initial configuration, such as "$PGM", with their sorts.
std::map<std::string, SortId> variable_sorts(const Pattern& initial);

// The <k> cells that hold anything but nothing or one result.
std::vector<Term> unfinished_cells(Machine& machine, const Definition& definition, const Term& configuration);

}  // namespace kcore
