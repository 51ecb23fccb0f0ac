#pragma once

#include <optional>

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/chart/chart.hpp"
#include "kparse/inner/inner_parser.hpp"

namespace kparse {

// For a chart that is stuck: the token that it could not take, and what it could have taken.
kcore::Diagnostic unexpected_token(const Chart& chart);

// A plainer reason why a text has no parse or no sorts, if there is one: a pasted character, a name that is unknown or
// not imported, or a feature that we lack.
std::optional<kcore::Diagnostic> find_known_mistake(const Chart& chart, const InnerParser::ModuleFinder& find_module);

}  // namespace kparse
