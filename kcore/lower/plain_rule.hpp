#pragma once

#include <optional>
#include <vector>

#include "kcore/lower/rule_set.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {

// What a Rewrite, an Equation, a Query and the initial configuration have in common once their sides are apart.
struct PlainRule {
  std::vector<Pattern> arguments;
  std::vector<SlotRewrite> slots;
  std::optional<Pattern> condition;
  std::optional<Pattern> result;
  Namer namer;

  template <class Visit>
  void for_each_matched(const Visit& visit) {
    for (Pattern& argument : arguments) visit(argument);
    for (SlotRewrite& slot : slots) visit(slot.left);
  }
  template <class Visit>
  void for_each_built(const Visit& visit) {
    if (condition) visit(*condition);
    if (result) visit(*result);
    for (SlotRewrite& slot : slots) {
      if (slot.right) visit(*slot.right);
    }
  }
  template <class Visit>
  void for_each_part(const Visit& visit) {
    for_each_matched([&](Pattern& part) { visit(part, Side::Left); });
    for_each_built([&](Pattern& part) { visit(part, Side::Right); });
  }
};

// On both sides, and in the condition.
size_t occurrences(const Rewrite& rule, const std::string& variable);

// For what no pattern of a left side can say: the condition first matches a computed value, and each built part binds
// the variables of that match.
void match_in_condition(PlainRule& rule, const Pattern& pattern, const Pattern& value);
// Makes the rule ask for `test` before all that it asks already.
void require_first(PlainRule& rule, Pattern test);

}  // namespace kcore
