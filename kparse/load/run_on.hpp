// A sentence ends only at the next keyword, so one without a proper keyword becomes part of the one before it.
#pragma once

#include <functional>
#include <optional>

#include "kparse/load/loading.hpp"

namespace kparse::load {

// For a sentence that did not parse: the fault, if it is in K's outer notation and not in the language's own.
// `is_rule` says whether some text parses as a rule.
std::optional<kcore::Error> explain_run_on(const Loading& loading, const outer::Bubble& bubble,
                                           const std::function<bool(Span)>& is_rule);

}  // namespace kparse::load
