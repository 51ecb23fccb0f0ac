#include "krun/tools/export/maude/priorities.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/reference/overlap.hpp"
#include "krun/tools/export/maude/cells.hpp"
#include "krun/tools/export/maude/layout.hpp"

namespace krun::maude {

// Inside a repeated cell the two may be about different instances, so what they match there decides nothing.
bool Priorities::may_compete(const kcore::Rewrite& a, const kcore::Rewrite& b) const {
  return std::ranges::all_of(a.slots, [&](const kcore::SlotRewrite& part) {
    const kcore::Slot& slot = rules_.layout.slots[part.slot];
    const kcore::SlotRewrite* other = find_slot(b.slots, part.slot);
    return other == nullptr || slot.level > 0 || slot.holds_instances ||
           kcore::may_overlap(definition_.signature, part.left, other->left);
  });
}

std::string Priorities::guard_of(const kcore::Rewrite& rewrite) {
  std::vector<size_t> rivals;
  for (size_t index = 0; index < rules_.rewrites.size(); ++index) {
    const kcore::Rewrite& other = rules_.rewrites[index];
    if (other.priority < rewrite.priority && may_compete(rewrite, other)) rivals.push_back(index);
  }
  if (rivals.empty()) return "";
  std::string& guard = guards_[rivals];
  if (guard.empty()) guard = names_.unique_op(fmt::format("#unrivalled{}", guards_.size()));
  return guard;
}

std::string Priorities::equations() {
  std::string text;
  for (const auto& [rivals, guard] : guards_) {
    text += fmt::format("  *** Whether no rule of a better priority applies\n  op {} : K -> KBool .\n", guard);
    for (const size_t rival : rivals) {
      text += statement_text(definition_, names_, veto_by(definition_, rules_, rules_.rewrites[rival], guard));
    }
    text += maude::equations("$(X) = # true [owise]", guard);
  }
  return text;
}

}  // namespace krun::maude
