#pragma once

#include <optional>

#include "kcore/model/definition.hpp"
#include "kparse/inner/inference/sorted_forest.hpp"

namespace kparse {

struct ParsedSentence {
  kcore::Pattern body;
  std::optional<kcore::Pattern> condition;
};

// Gives each variable its greatest sort and takes the one parse that is left. Throws if there is none, or several.
ParsedSentence build_patterns(kcore::Signature& signature, SortedForest& forest);

}  // namespace kparse
