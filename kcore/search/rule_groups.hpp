// Rules, grouped by who takes their steps. That *actor* is a thread, a member of another split slot, or an instance of
// a tier. Each group has a decision tree of its own.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "kcore/match/code.hpp"
#include "kcore/search/partners.hpp"

namespace kcore {

struct RuleGroup {
  bool reads_by_key(SlotId slot) const {
    return std::find(read_by_key.begin(), read_by_key.end(), slot) != read_by_key.end();
  }
  // Null if it does not read the slot for partners.
  Partners* partners_in(SlotId slot) const {
    for (const std::shared_ptr<Partners>& some : partners) {
      if (some->slot() == slot) return some.get();
    }
    return nullptr;
  }

  unsigned depth = 0;             // how many levels its rules have in focus
  SlotId actors = SlotId::None;   // the split slot whose members act, if they do
  SlotId counted = SlotId::None;  // a collection that must have exactly `count` members beside the actor
  uint32_t count = 0;
  // How its rules read the other collections that are split. What is in neither list, they read whole or not at all.
  std::vector<SlotId> read_by_key;
  std::vector<std::shared_ptr<Partners>> partners;
  const Function* function = nullptr;
};

// The groups of one priority, by the tier in which their actors stand.
using PriorityBand = std::vector<std::vector<RuleGroup>>;

// The best priority comes first. A clause that only adds to a collection does not read it, and writes just what it
// adds.
std::vector<PriorityBand> group_rules(Code& code, const StateCodec& codec, std::span<const Rewrite> rules);

}  // namespace kcore
