#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "krun/tools/check/warnings.hpp"

namespace krun {
namespace {

bool changes_nothing(const kcore::Rewrite& rule) {
  return !rule.removes_focus && std::ranges::all_of(rule.slots, [](const kcore::SlotRewrite& slot) {
    return !slot.right || are_one_term(slot.left, *slot.right);
  });
}

bool changes_nothing(const kcore::Equation& rule) {
  return rule.right.symbol == rule.symbol &&
         std::ranges::equal(rule.arguments, rule.right.children, kcore::are_one_term);
}

}  // namespace

void warn_of_idle_rules(const kcore::RuleSet& rules, kcore::Diagnostics& warnings) {
  const auto check = [&](const auto& rule) {
    if (!changes_nothing(rule)) return;
    warnings.emplace_back(kcore::Severity::Warning, kcore::MessageCode::IdleRule, rule.origin.span,
                          "this rule gives back what it matches, so once it applies it applies for ever; arithmetic on "
                          "a right side needs the built-in operator, such as `+Int` for `+`");
  };
  std::ranges::for_each(rules.rewrites, check);
  std::ranges::for_each(rules.equations, check);
}

}  // namespace krun
