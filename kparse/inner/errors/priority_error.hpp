// Text that only lacks brackets.
#pragma once

#include <optional>

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/chart/chart.hpp"

namespace kparse {

// For a stuck chart: whether priorities alone keep its next token from starting or continuing a phrase.
std::optional<kcore::Diagnostic> find_forbidden_token(const Chart& chart);

// `relaxed` has parsed a text without priorities: the first grouping that `strict` forbids in its best parse.
std::optional<kcore::Diagnostic> find_forbidden_grouping(const Chart& relaxed, const Grammar& strict);

}  // namespace kparse
