#pragma once

#include <optional>

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/chart/chart.hpp"

namespace kparse {

// In a rule that does not parse: notation that ended before K 3.6, with the way to write it today.
std::optional<kcore::Diagnostic> find_retired_notation(const Chart& chart);

}  // namespace kparse
