// The parts of the configuration that a rule matched and left as they were. What it changed is in its Changes.
#pragma once

#include <vector>

#include "krun/tools/trace/configuration_view.hpp"

namespace krun {

struct MatchedItem {
  static constexpr int kWholeBox = -1;

  size_t box = 0;
  int position = kWholeBox;  // after the step
};

// `view` has just applied the step, which gave `changes`. Where several items fit a pattern, none is named.
std::vector<MatchedItem> matched_items(const Language& language, const ConfigurationView& view,
                                       const kcore::StepEvent& step, const std::vector<Change>& changes);

}  // namespace krun
