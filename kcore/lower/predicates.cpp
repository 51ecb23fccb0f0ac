#include "kcore/lower/predicates.hpp"

#include <limits>

namespace kcore {
namespace {

// Wraps the places where the rule matches this variable in `_:sort #as`.
void also_match_sort(Pattern& pattern, Side side, const std::string& variable, SortId sort) {
  if (side == Side::Right) return;
  if (pattern.is(PatternKind::Variable) && pattern.name == variable) {
    const Span span = pattern.span;
    const SortId own = pattern.sort;
    pattern = Pattern::make(PatternKind::As, own, patterns(anonymous(sort, span), std::move(pattern)), span);
    return;
  }
  for (size_t i = 0; i < pattern.children.size(); ++i) {
    also_match_sort(pattern.children[i], side_of_child(pattern, i, side), variable, sort);
  }
}

SortId sort_of_variable(const Pattern& body, const std::string& variable) {
  SortId sort = SortId::K;
  for_each_variable(body, [&](const Pattern& use) {
    if (use.name == variable) sort = use.sort;
  });
  return sort;
}

}  // namespace

void Predicates::note_rule_of(SymbolId function) {
  if (const std::optional<SortId> sort = vocabulary_.sort_tested_by(function)) with_rules_.insert(*sort);
}

void Predicates::add_default_rules(std::vector<CompletedRule>& rules) const {
  for (const SortId sort : with_rules_) {
    const auto add = [&](SortId argument, bool answer, int priority) {
      Pattern call = Pattern::apply(vocabulary_.predicate_of(sort), SortId::Bool, patterns(anonymous(argument)));
      rules.push_back({.kind = CompletedRule::Kind::Function,
                       .body = rewrite(std::move(call), truth(answer)),
                       .priority = priority,
                       .origin = {.kind = Origin::Kind::Generated}});
    };
    add(sort, true, kDefaultPriority);
    add(SortId::K, false, std::numeric_limits<int>::max());
  }
}

Pattern Predicates::test(const CompletedRule& rule, const std::string& variable, SortId sort) const {
  return Pattern::apply(vocabulary_.predicate_of(sort), SortId::Bool,
                        patterns(Pattern::variable(variable, sort_of_variable(rule.body, variable))));
}

void Predicates::require_result(CompletedRule& rule, const std::string& variable, SortId result) const {
  const Signature& signature = vocabulary_.signature();
  const SortId own = sort_of_variable(rule.body, variable);
  if (signature.is_subsort(own, result)) return;
  if (has_rules(result)) {
    vocabulary_.conjoin(rule.condition, test(rule, variable, result));
  } else if (signature.is_subsort(result, own)) {
    rule.for_each_part([&](Pattern& part, Side) {
      for_each_variable(part, [&](Pattern& use) {
        if (use.name == variable) use.sort = result;
      });
    });
  } else {
    also_match_sort(rule.body, Side::Both, variable, result);
  }
}

void Predicates::require_no_result(CompletedRule& rule, const std::string& variable, SortId result) const {
  if (has_rules(result)) {
    vocabulary_.conjoin(rule.condition, vocabulary_.negate(test(rule, variable, result)));
    return;
  }
  bool marked = false;
  for_each_variable(rule.body, [&](Pattern& use) {
    if (use.name == variable && !std::exchange(marked, true)) use.excluded = result;
  });
}

void Predicates::inline_calls(Pattern& pattern) const {
  for (Pattern& child : pattern.children) inline_calls(child);
  if (!pattern.is(PatternKind::Apply) || pattern.children.size() != 1) return;
  const std::optional<SortId> sort = vocabulary_.sort_tested_by(pattern.symbol);
  if (!sort || has_rules(*sort)) return;
  pattern = Pattern::make(PatternKind::Matches, SortId::Bool,
                          patterns(anonymous(*sort, pattern.span), std::move(pattern.children[0])), pattern.span);
}

}  // namespace kcore
