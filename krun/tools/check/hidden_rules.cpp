#include <algorithm>

#include "kcore/lower/strictness.hpp"
#include "kcore/reference/overlap.hpp"
#include "kcore/reference/subsumption.hpp"
#include "krun/tools/check/warnings.hpp"

namespace krun {
namespace {

using kcore::Equation;
using kcore::Rewrite;
using kcore::SlotRewrite;
using kcore::Subsumption;

bool covers_slots(Subsumption& coverage, const std::vector<SlotRewrite>& general,
                  const std::vector<SlotRewrite>& specific, const kcore::Layout& layout) {
  return std::ranges::all_of(general, [&](const SlotRewrite& wanted) {
    if (const SlotRewrite* given = find_slot(specific, wanted.slot)) return coverage.covers(wanted.left, given->left);
    return wanted.left.is(kcore::PatternKind::Variable) && wanted.left.sort == layout.slots[wanted.slot].sort;
  });
}

// A variable that stands for a whole slot which the other rule does not mention must be free of other uses.
bool is_constrained_elsewhere(const std::vector<SlotRewrite>& general, const std::vector<SlotRewrite>& specific) {
  return std::ranges::any_of(general, [&](const SlotRewrite& unmatched) {
    if (find_slot(specific, unmatched.slot) != nullptr) return false;
    return std::ranges::any_of(general, [&](const SlotRewrite& other) {
      return &other != &unmatched && occurrences(other.left, unmatched.left.name) > 0;
    });
  });
}

bool covers_left(Subsumption& coverage, const Rewrite& general, const Rewrite& specific, const kcore::Layout& layout) {
  return general.level == specific.level && covers_slots(coverage, general.slots, specific.slots, layout) &&
         !is_constrained_elsewhere(general.slots, specific.slots);
}

bool covers_left(Subsumption& coverage, const Equation& general, const Equation& specific, const kcore::Layout&) {
  return general.symbol == specific.symbol && general.kind == specific.kind && general.reads.empty() &&
         std::ranges::equal(general.arguments, specific.arguments,
                            [&](const kcore::Pattern& a, const kcore::Pattern& b) { return coverage.covers(a, b); });
}

kcore::Diagnostic hidden_rule_warning(const kcore::Origin& hidden, const kcore::Origin& first, bool search_takes_it) {
  kcore::Diagnostic warning(kcore::Severity::Warning, kcore::MessageCode::HiddenRule, hidden.span,
                            search_takes_it ? "this rule is hidden by an earlier one, so only a search would use it"
                                            : "this rule is hidden by an earlier one, and is never used");
  warning.note(first.span, first.kind == kcore::Origin::Kind::Heating
                               ? "this evaluates an argument first, whenever that rule matches"
                               : "this rule is tried first, and matches whenever that one does; to make it the last "
                                 "resort, mark it [owise]");
  if (search_takes_it) warning.note({}, "if the choice is meant, mark the hidden rule [group(choice)]");
  return warning;
}

template <class Rule>
void warn_among(const std::vector<Rule>& all, const kcore::Definition& definition, const kcore::Layout& layout,
                kcore::Diagnostics& warnings) {
  for (const Rule& rule : all) {
    if (rule.origin.kind != kcore::Origin::Kind::Written) continue;
    const kcore::Rule& written = definition.rules[rule.origin.rule];
    if (is_in_prelude(definition, written)) continue;
    const auto hides = [&](const Rule& first) {
      if (std::pair(first.priority, &first) >= std::pair(rule.priority, &rule) || !first.origin.span) return false;
      if (are_plainly_apart(definition.signature, first, rule)) return false;
      Subsumption coverage(definition.signature, kcore::Subsumption::Choices::LookInside);
      return covers_left(coverage, first, rule, layout) &&
             (!first.condition || (rule.condition && coverage.covers(*first.condition, *rule.condition)));
    };
    const auto first = std::ranges::find_if(all, hides);
    if (first == all.end()) continue;
    const bool search_takes_it = std::is_same_v<Rule, Rewrite> && first->priority == rule.priority;
    if (search_takes_it && is_deliberate_choice(written)) continue;
    warnings.push_back(hidden_rule_warning(rule.origin, first->origin, search_takes_it));
  }
}

}  // namespace

bool is_deliberate_choice(const kcore::Rule& rule) {
  return rule.attributes.has("transition") ||
         std::ranges::count(kcore::split_attribute(rule.attributes.value("group"), ','), "choice") > 0;
}

bool are_plainly_apart(const kcore::Signature& signature, const Rewrite& one, const Rewrite& other) {
  return std::ranges::any_of(one.slots, [&](const SlotRewrite& used) {
    const SlotRewrite* same = find_slot(other.slots, used.slot);
    return same != nullptr && clash(signature, used.left, same->left);
  });
}

bool are_plainly_apart(const kcore::Signature& signature, const Equation& one, const Equation& other) {
  const auto fit = [&](const kcore::Pattern& a, const kcore::Pattern& b) { return !clash(signature, a, b); };
  return one.symbol != other.symbol || !std::ranges::equal(one.arguments, other.arguments, fit);
}

void warn_of_hidden_rules(const kcore::Definition& definition, const kcore::RuleSet& rules,
                          kcore::Diagnostics& warnings) {
  warn_among(rules.rewrites, definition, rules.layout, warnings);
  warn_among(rules.equations, definition, rules.layout, warnings);
}

}  // namespace krun
