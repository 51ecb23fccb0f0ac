#include "krun/session/rule_facts.hpp"

#include <algorithm>
#include <set>

#include "kcore/model/pattern_tools.hpp"
#include "kcore/term/sequence.hpp"
#include "kcore/term/transform.hpp"

namespace krun {
namespace {

using kcore::Origin;
using kcore::Pattern;
using kcore::PatternKind;
using kcore::Rewrite;
using kcore::SortId;
using kcore::SymbolId;
using kcore::Term;

// Null where the pattern has no item of its own.
const Pattern* item_of(const Pattern& computation, size_t index) {
  if (computation.is(PatternKind::As) && computation.children[0].is(PatternKind::Sequence)) {
    return item_of(computation.children[0], index);
  }
  if (!computation.is(PatternKind::Sequence)) return index == 0 ? &computation : nullptr;
  return index < computation.children.size() ? &computation.children[index] : nullptr;
}

bool is_rest(const Pattern* item) {
  return item == nullptr || (item->is(PatternKind::Variable) && item->sort == SortId::K);
}

// Judges by the number of elements, where the right side is made only of elements and of the left side's rest.
bool holds_no_more(const Pattern& right, const Pattern& left) {
  const auto is_old = [&](const Pattern& part) {
    return part.is(PatternKind::Variable) && kcore::occurrences(left, part.name) > 0;
  };
  const auto is_element = [](const Pattern& part) { return part.is(PatternKind::Element); };
  if (right.kind < PatternKind::Map) return is_old(right);
  return std::all_of(right.children.begin(), right.children.end(),
                     [&](const Pattern& part) { return is_element(part) || is_old(part); }) &&
         std::count_if(right.children.begin(), right.children.end(), is_element) <=
             std::count_if(left.children.begin(), left.children.end(), is_element);
}

size_t count_of(SymbolId symbol, const Pattern& pattern) {
  size_t count = 0;
  kcore::for_each_node(pattern, [&](const Pattern& node) { count += node.symbol == symbol ? 1 : 0; });
  return count;
}

}  // namespace

size_t hole_argument(const Pattern& context) {
  const auto is_hole = [](const Pattern& child) { return child.name == "HOLE"; };
  return std::find_if(context.children.begin(), context.children.end(), is_hole) - context.children.begin();
}

bool is_literal(const Term& term) { return term.symbol() <= SymbolId::Float || term.is(SymbolId::Bool); }

Aim RuleFacts::aim(const Pattern& pattern, const Term& term) const {
  const kcore::Signature& signature = definition_.signature;
  switch (pattern.kind) {
    case PatternKind::Variable:
      if (pattern.sort == SortId::K || pattern.sort == SortId::KItem) return Aim::Anything;
      return signature.has_sort(term, pattern.sort) ? Aim::ItsSort : Aim::Elsewhere;
    case PatternKind::Literal: return pattern.value == term ? Aim::ItsSymbol : Aim::Elsewhere;
    case PatternKind::Apply: return signature.covers(pattern.symbol, term.symbol()) ? Aim::ItsSymbol : Aim::Elsewhere;
    case PatternKind::As: {
      const Aim first = aim(pattern.children[0], term);
      const Aim second = aim(pattern.children[1], term);
      return std::min(first, second) == Aim::Elsewhere ? Aim::Elsewhere : std::max(first, second);
    }
    case PatternKind::Or: {
      Aim best = Aim::Elsewhere;
      for (const Pattern& alternative : pattern.children) best = std::max(best, aim(alternative, term));
      return best;
    }
    case PatternKind::Sequence: return pattern.children.empty() ? Aim::Elsewhere : aim(pattern.children[0], term);
    default: return signature.has_sort(term, pattern.sort) ? Aim::ItsSort : Aim::Elsewhere;
  }
}

Aim RuleFacts::aim(const Rewrite& rule, size_t item, const Term& term) const {
  for (const kcore::SlotRewrite& part : rule.slots) {
    if (part.slot != rules_.layout.k) continue;
    const Pattern* pattern = item_of(part.left, item);
    if (pattern != nullptr) return aim(*pattern, term);
  }
  return Aim::Anything;
}

std::vector<const Pattern*> RuleFacts::computations_of(const Rewrite& rule) const {
  const auto is_k = [&](kcore::CellId cell) {
    return cell != kcore::CellId::None && cell == definition_.configuration.main;
  };
  std::vector<const Pattern*> computations;
  for (const kcore::SlotRewrite& part : rule.slots) {
    const kcore::Slot& slot = rules_.layout.slots[part.slot];
    if (!slot.holds_instances) {
      if (is_k(slot.cell)) computations.push_back(&part.left);
      continue;
    }
    kcore::for_each_node(part.left, [&](const Pattern& node) {
      if (node.is(PatternKind::Apply) && is_k(definition_.signature[node.symbol].cell))
        computations.push_back(node.children.data());
    });
  }
  return computations;
}

bool RuleFacts::has_rule(const Term& term) const {
  for (const Rewrite& rule : rules_.rewrites) {
    if (rule.origin.kind != Origin::Kind::Written) continue;
    for (const Pattern* computation : computations_of(rule)) {
      const Aim at_top = aim(*computation, term);
      if (at_top == Aim::ItsSymbol || (at_top == Aim::ItsSort && is_rest(item_of(*computation, 1)))) return true;
    }
  }
  return std::any_of(rules_.equations.begin(), rules_.equations.end(), [&](const kcore::Equation& equation) {
    return definition_.signature.covers(equation.symbol, term.symbol());
  });
}

bool RuleFacts::has_heating(const Term& term) const {
  return std::any_of(rules_.freezers.begin(), rules_.freezers.end(),
                     [&](const auto& freezer) { return aim(freezer.second.context, term) == Aim::ItsSymbol; });
}

std::vector<size_t> RuleFacts::evaluated_arguments(SymbolId symbol) const {
  std::set<size_t> arguments;
  for (const auto& [frozen, freezer] : rules_.freezers) {
    const Pattern& context = freezer.context;
    if (!context.is(PatternKind::Apply) || !definition_.signature.covers(context.symbol, symbol)) continue;
    if (hole_argument(context) < context.children.size()) arguments.insert(hole_argument(context));
  }
  return {arguments.begin(), arguments.end()};
}

SortId RuleFacts::sort_expected_as_value(const Term& term) const {
  const kcore::Signature& signature = definition_.signature;
  const SortId own = signature.sort_of(term);
  SortId expected = SortId::None;
  for (const Rewrite& rule : rules_.rewrites) {
    if (rule.origin.kind != Origin::Kind::Written) continue;
    for (const Pattern* computation : computations_of(rule)) {
      const Pattern* top = item_of(*computation, 0);
      if (top == nullptr || !top->is(PatternKind::Apply)) continue;
      for (const size_t index : evaluated_arguments(top->symbol)) {
        const Pattern& argument = top->children[index];
        const Aim at_term = aim(argument, term);
        if (at_term == Aim::ItsSymbol && expected == SortId::None) expected = own;
        // `X:Id := V` takes the name as it stands, and a variable at the argument's own sort takes anything.
        if (at_term != Aim::ItsSort || (term.is_token() && argument.sort == own)) continue;
        if (signature.is_subsort(signature[top->symbol].arguments[index], argument.sort)) continue;
        if (expected == SortId::None || signature.is_subsort(expected, argument.sort)) expected = argument.sort;
      }
    }
  }
  return expected;
}

bool RuleFacts::is_built_by_rules(SymbolId symbol) const {
  for (const Rewrite& rule : rules_.rewrites) {
    if (rule.origin.kind != Origin::Kind::Written) continue;
    for (const kcore::SlotRewrite& part : rule.slots) {
      if (part.right && count_of(symbol, *part.right) > count_of(symbol, part.left)) return true;
    }
  }
  return std::any_of(rules_.equations.begin(), rules_.equations.end(),
                     [&](const kcore::Equation& equation) { return count_of(symbol, equation.right) > 0; });
}

bool RuleFacts::is_matched_by_rules(SymbolId symbol) const {
  return std::any_of(rules_.rewrites.begin(), rules_.rewrites.end(), [&](const Rewrite& rule) {
    return std::any_of(rule.slots.begin(), rule.slots.end(),
                       [&](const kcore::SlotRewrite& part) { return count_of(symbol, part.left) > 0; });
  });
}

bool RuleFacts::adds_to(kcore::SlotId slot) const {
  const kcore::Slot& declared = rules_.layout.slots[slot];
  // A new thread's cells are filled by the rule that makes it.
  if (declared.level > 0 || definition_.configuration.cells[declared.cell].stream != kcore::Stream::None) return true;
  for (const Rewrite& rule : rules_.rewrites) {
    for (const kcore::SlotRewrite& part : rule.slots) {
      if (part.slot == slot && part.right && !holds_no_more(*part.right, part.left)) return true;
    }
  }
  return false;
}

bool RuleFacts::wants_value(const Pattern& pattern) const {
  return definition_.signature.is_subsort(pattern.sort, SortId::KResult) ||
         (pattern.sort >= SortId::Int && pattern.sort <= SortId::Float);
}

bool RuleFacts::always_wants_value(SymbolId symbol, size_t argument) const {
  bool is_wanted = false;
  for (const Rewrite& rule : rules_.rewrites) {
    for (const Pattern* computation : computations_of(rule)) {
      const Pattern* top = item_of(*computation, 0);
      if (rule.origin.kind != Origin::Kind::Written || top == nullptr || top->symbol != symbol) continue;
      const Pattern& wanted = top->children[argument];
      if (!wants_value(wanted) || wanted.sort == definition_.signature[symbol].arguments[argument]) return false;
      is_wanted = true;
    }
  }
  return is_wanted;
}

bool RuleFacts::says_what_results_are() const {
  const auto declares_result = [&](const kcore::Production& production) {
    return production.sort == SortId::KResult && production.module != kcore::ModuleId::None &&
           !definition_.modules[production.module].in_prelude;
  };
  return !rules_.freezers.empty() || rules_.result_predicate != SymbolId::None ||
         std::ranges::any_of(definition_.productions, declares_result);
}

bool RuleFacts::is_answer(const Term& term) const {
  constexpr size_t kPartsSeen = 1000;
  if (kcore::is_sequence(term) || (term.is_token() && has_rule(term))) return false;
  std::set<SymbolId> constructs;
  size_t parts = 0;
  bool has_work = false;
  kcore::for_each_subterm(term, [&](const Term& part) {
    const bool is_construct = !part.is_token() && production_of(part.symbol()) != nullptr;
    if (is_construct && constructs.insert(part.symbol()).second) has_work |= has_rule(part);
    return ++parts < kPartsSeen;
  });
  if (has_work || has_rule(term)) return false;
  return !constructs.contains(term.symbol()) || is_built_by_rules(term.symbol()) || is_matched_by_rules(term.symbol());
}

std::vector<SortId> RuleFacts::result_sorts() const {
  std::vector<SortId> sorts;
  for (const kcore::Production& production : definition_.productions) {
    if (production.kind == kcore::Production::Kind::Subsort && production.sort == SortId::KResult) {
      sorts.push_back(production.items[0].sort);
    }
  }
  return sorts;
}

bool RuleFacts::can_hold_result(SortId sort) const {
  const kcore::Signature& signature = definition_.signature;
  for (uint32_t index = 0; index < signature.sort_count(); ++index) {
    const auto lesser = static_cast<SortId>(index);
    if (signature.is_subsort(lesser, sort) && signature.is_subsort(lesser, SortId::KResult)) return true;
  }
  return false;
}

const kcore::Production* RuleFacts::production_of(SymbolId symbol) const {
  const kcore::ProductionId id = definition_.signature[symbol].production;
  return id == kcore::ProductionId::None ? nullptr : &definition_.productions[id];
}

}  // namespace krun
