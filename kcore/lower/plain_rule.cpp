#include "kcore/lower/plain_rule.hpp"

namespace kcore {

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
