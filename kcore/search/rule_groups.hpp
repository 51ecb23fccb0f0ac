// Rules, grouped by who takes their steps. That *actor* is a thread, a member of another split slot, or an instance of
// a tier. Each group has a decision tree of its own.
#pragma once

#include <span>
#include <vector>

#include "kcore/match/code.hpp"
#include "kcore/search/codec.hpp"

namespace kcore {

struct RuleGroup {
  unsigned depth = 0;             // how many levels its rules have in focus
  SlotId actors = SlotId::None;   // the split slot whose members act, if they do
  SlotId counted = SlotId::None;  // a collection that must have exactly `count` members beside the actor
  uint32_t count = 0;
  // Those with entries that its rules do not use by key alone; see StateCodec::has_entries.
  std::vector<SlotId> read_whole;
  const Function* function = nullptr;
};

// The groups of one priority, by the tier in which their actors stand.
using PriorityBand = std::vector<std::vector<RuleGroup>>;

// The best priority comes first. A clause that only adds to a collection does not read it, and writes just what it
// adds.
std::vector<PriorityBand> group_rules(Code& code, const StateCodec& codec, std::span<const Rewrite> rules);

}  // namespace kcore
