#include "kcore/lower/plain_rule.hpp"

namespace kcore {

size_t occurrences(const Rewrite& rule, const std::string& variable) {
  size_t count = rule.condition ? occurrences(*rule.condition, variable) : 0;
  for (const SlotRewrite& part : rule.slots) {
    count += occurrences(part.left, variable) + (part.right ? occurrences(*part.right, variable) : 0);
  }
  return count;
}

void match_in_condition(PlainRule& rule, const Pattern& pattern, const Pattern& value) {
  rule.for_each_built([&](Pattern& part) {
    const SortId sort = part.sort;
    part = Pattern::make(PatternKind::Let, sort, patterns(pattern, value, std::move(part)), pattern.span);
  });
  require_first(rule, Pattern::make(PatternKind::Matches, SortId::Bool, {pattern, value}));
}

void require_first(PlainRule& rule, Pattern test) {
  Pattern rest = std::move(rule.condition).value_or(truth(true));
  rule.condition =
      Pattern::make(PatternKind::If, SortId::Bool, patterns(std::move(test), std::move(rest), truth(false)));
}

}  // namespace kcore
