#include <algorithm>

#include "krun/session/console.hpp"
#include "krun/tools/check/conflict.hpp"
#include "krun/tools/check/warnings.hpp"

namespace krun {
namespace {

using Owner = Conflict::Owner;
using Slots = std::vector<kcore::SlotRewrite>;

constexpr uint64_t kCallsForASample = 2000;

const kcore::Pattern& content_after(const kcore::SlotRewrite& used) { return used.right ? *used.right : used.left; }

class TieFinder {
 public:
  TieFinder(const kcore::Definition& definition, const kcore::RuleSet& rules)
      : definition_(definition),
        k_(rules.layout.k),
        console_(std::nullopt, ""),
        machine_(definition, rules, console_, empty_world_, {.max_calls_in_a_step = kCallsForASample}) {}

  template <class Rule>
  void warn_among(const std::vector<Rule>& all, kcore::Diagnostics& warnings) {
    std::map<std::pair<int, kcore::SymbolId>, std::vector<const Rule*>> groups;
    for (const Rule& rule : all) {
      if (!may_tie(rule.origin)) continue;
      std::vector<const Rule*>& earlier = groups[{rule.priority, head_of(rule)}];
      const auto rival = std::ranges::find_if(earlier, [&](const Rule* first) {
        return !are_plainly_apart(definition_.signature, *first, rule) && conflict(*first, rule);
      });
      if (rival != earlier.end() && !has_warning(warnings, rule.origin.span)) {
        warnings
            .emplace_back(kcore::Severity::Warning, kcore::MessageCode::Tie, rule.origin.span,
                          "this rule and another of the same priority can both apply, with different results")
            .note((*rival)->origin.span, "a run takes this one, but K may take either")
            .note({}, advice_for(rule));
      }
      earlier.push_back(&rule);
    }
  }

 private:
  static bool has_warning(const kcore::Diagnostics& warnings, kcore::Span span) {
    const kcore::Diagnostic here(kcore::Severity::Warning, span, "");
    return std::ranges::any_of(warnings, [&](const kcore::Diagnostic& known) {
      return known.path == here.path && known.begin.line == here.begin.line && known.begin.column == here.begin.column;
    });
  }

  static const char* advice_for(const kcore::Equation&) { return "give one a `requires`, or mark it [owise]"; }
  static const char* advice_for(const kcore::Rewrite&) {
    return "give one a `requires` or mark it [owise]; if the choice is meant, mark one [group(choice)]";
  }

  bool may_tie(const kcore::Origin& origin) const {
    if (origin.kind != kcore::Origin::Kind::Written) return false;
    const kcore::Rule& written = definition_.rules[origin.rule];
    return !is_in_prelude(definition_, written) && !is_deliberate_choice(written);
  }

  static kcore::SymbolId head_of(const kcore::Equation& rule) { return rule.symbol; }
  static kcore::SymbolId head_of(const kcore::Rewrite&) { return kcore::SymbolId::None; }

  static bool unify_slots(kcore::Unifier& unifier, const Slots& first, const Slots& second) {
    return std::ranges::all_of(first, [&](const kcore::SlotRewrite& used) {
      const kcore::SlotRewrite* same = find_slot(second, used.slot);
      return same == nullptr || unifier.unify(used.left, same->left);
    });
  }

  template <class Rule>
  static bool is_found_under_conditions(Conflict& conflict, const Rule& first, const Rule& second) {
    if (first.condition) conflict.add_condition(*first.condition, Owner::First);
    if (second.condition) conflict.add_condition(*second.condition, Owner::Second);
    return conflict.is_found();
  }

  bool conflict(const kcore::Equation& first, const kcore::Equation& second) {
    // K expands macros in the order in which they are written.
    if (first.kind == kcore::Equation::Kind::Macro) return false;
    kcore::Unifier unifier(definition_.signature);
    const auto unify = [&](const kcore::Pattern& a, const kcore::Pattern& b) { return unifier.unify(a, b); };
    if (!std::ranges::equal(first.arguments, second.arguments, unify) ||
        !unify_slots(unifier, first.reads, second.reads)) {
      return false;
    }
    Conflict conflict(definition_.signature, unifier, machine_);
    for (const auto& [rule, owner] : {std::pair(&first, Owner::First), std::pair(&second, Owner::Second)}) {
      for (const kcore::Pattern& argument : rule->arguments) conflict.add_left_side(argument, owner);
      for (const kcore::SlotRewrite& read : rule->reads) conflict.add_left_side(read.left, owner);
    }
    conflict.add_results(first.right, Owner::First, second.right, Owner::Second);
    return is_found_under_conditions(conflict, first, second);
  }

  // Rules about different cells only take turns, so a tie is between two that rewrite <k>.
  bool conflict(const kcore::Rewrite& first, const kcore::Rewrite& second) {
    const kcore::SlotRewrite* one = find_slot(first.slots, k_);
    const kcore::SlotRewrite* other = find_slot(second.slots, k_);
    if (one == nullptr || other == nullptr || !one->right || !other->right || first.level != second.level) return false;
    kcore::Unifier unifier(definition_.signature);
    if (!unifier.unify(one->left, other->left) || !unify_slots(unifier, first.slots, second.slots)) return false;
    Conflict conflict(definition_.signature, unifier, machine_);
    for (const kcore::SlotRewrite& used : first.slots) conflict.add_left_side(used.left, Owner::First);
    for (const kcore::SlotRewrite& used : second.slots) conflict.add_left_side(used.left, Owner::Second);
    for (const kcore::SlotRewrite& used : first.slots) {
      const kcore::SlotRewrite* same = find_slot(second.slots, used.slot);
      conflict.add_results(content_after(used), Owner::First, same ? content_after(*same) : used.left,
                           same ? Owner::Second : Owner::First);
    }
    for (const kcore::SlotRewrite& used : second.slots) {
      if (find_slot(first.slots, used.slot) != nullptr) continue;
      conflict.add_results(used.left, Owner::Second, content_after(used), Owner::Second);
    }
    return is_found_under_conditions(conflict, first, second);
  }

  const kcore::Definition& definition_;
  kcore::SlotId k_;
  StringConsole console_;
  kcore::Host empty_world_;
  kcore::Machine machine_;
};

}  // namespace

void warn_of_ties(const kcore::Definition& definition, const kcore::RuleSet& rules, kcore::Diagnostics& warnings) {
  TieFinder finder(definition, rules);
  finder.warn_among(rules.rewrites, warnings);
  finder.warn_among(rules.equations, warnings);
}

}  // namespace krun
