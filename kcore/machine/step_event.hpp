// What the plain machine tells a listener about a step. See rule_set.hpp for slots, levels and the focus.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "kcore/reference/matcher.hpp"

namespace kcore {

struct StepEvent {
  // The contents are as Machine::configuration shows them.
  struct SlotChange {
    SlotId slot;
    Term before;
    Term after;
  };
  // A whole instance of a repeated cell. There is no term after a step that removed it.
  struct Instance {
    Term before;
    Term after;
  };

  size_t rewrite = 0;               // index into RuleSet::rewrites
  reference::Bindings bindings;     // of the named variables that the rule uses, fresh ones too
  std::vector<SlotChange> changes;  // without the slots of an instance that was removed
  std::vector<Instance> focus;      // who took the step: one for each level in focus, outermost first

  // Null if it is as it was.
  const SlotChange* change_of(SlotId slot) const {
    const auto found = std::ranges::find(changes, slot, &SlotChange::slot);
    return found == changes.end() ? nullptr : &*found;
  }
  // Whether the thread that took the earlier step took this one too.
  bool goes_on_from(const StepEvent& earlier) const {
    const auto is_same = [](const Instance& then, const Instance& now) {
      return then.after && then.after == now.before;
    };
    return std::ranges::equal(earlier.focus, focus, is_same);
  }
};

// While a listener runs, the machine stands where it did just before the step, with the step's focus.
using StepListener = std::function<void(const StepEvent&)>;

}  // namespace kcore
