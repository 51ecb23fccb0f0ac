#pragma once

#include <optional>

#include "kcore/model/definition.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/inference/variable_sorts.hpp"

namespace kparse {

struct ParsedSentence {
  kcore::Pattern body;
  std::optional<kcore::Pattern> condition;
  kcore::Rule::Ensures ensures = kcore::Rule::Ensures::Nothing;
  kcore::SortId written_sort = kcore::SortId::K;  // of the body's outermost production or cast
};

// Takes the one parse that the greatest assignments leave. Several are an error, or in some dialects a warning.
ParsedSentence build_patterns(kcore::Signature& signature, SortedForest& forest,
                              const std::vector<Assignment>& greatest, kcore::Diagnostics& warnings);

}  // namespace kparse
