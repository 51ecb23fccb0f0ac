#include "kcore/match/effects.hpp"

#include <unordered_set>

#include "kcore/model/pattern_tools.hpp"

namespace kcore {
namespace {

constexpr auto kOutside = static_cast<uint8_t>(Effect::Outside);
constexpr auto kBuilds = static_cast<uint8_t>(Effect::Builds);

// Whether matching takes elements out of a collection, and `right` uses what is left.
bool uses_remainder(const Pattern& left, const Pattern& right) {
  const auto is_used = [&](const Pattern& part) {
    return part.is(PatternKind::Variable) && !is_anonymous(part) && occurrences(right, part.name) > 0;
  };
  if (is_collection(left) && std::ranges::any_of(left.children, is_used)) return true;
  return std::ranges::any_of(left.children, [&](const Pattern& child) { return uses_remainder(child, right); });
}

}  // namespace

void Effects::add_application(const Pattern& pattern, Summary& summary) const {
  if (const Hook* hook = hook_of(signature_, rules_, pattern.symbol)) {
    // A hook that applies a label may call any function.
    if (hook->flags & (Hook::kImpure | Hook::kOnlyTop)) summary.own |= kOutside;
    if (hook->flags & (Hook::kInPlace | Hook::kReevaluate)) summary.own |= kBuilds;
    return;
  }
  const Symbol& symbol = signature_[pattern.symbol];
  if (symbol.kind != SymbolKind::Function && !pattern.children.empty()) summary.own |= kBuilds;
  if (equations_.contains(pattern.symbol)) summary.callees.push_back(pattern.symbol);
  summary.callees.insert(summary.callees.end(), symbol.lesser_overloads.begin(), symbol.lesser_overloads.end());
}

void Effects::add_pattern(const Pattern& pattern, Summary& summary) const {
  if (is_fresh(pattern)) summary.own |= kOutside;
  if (pattern.is(PatternKind::Apply)) add_application(pattern, summary);
  if ((is_collection(pattern) || pattern.is(PatternKind::Sequence)) && !pattern.children.empty())
    summary.own |= kBuilds;
  for (const Pattern& child : pattern.children) add_pattern(child, summary);
}

Effects::Summary& Effects::summary_of(SymbolId symbol) {
  const auto [entry, is_new] = summaries_.try_emplace(symbol);
  const auto numbers = equations_.find(symbol);
  if (!is_new || numbers == equations_.end()) return entry->second;
  for (const size_t number : numbers->second) {
    const Equation& equation = rules_.equations[number];
    add_pattern(equation.right, entry->second);
    if (equation.condition) add_pattern(*equation.condition, entry->second);
    for (const Pattern& argument : equation.arguments) {
      if (uses_remainder(argument, equation.right)) entry->second.own |= kBuilds;
    }
  }
  return entry->second;
}

bool Effects::reaches(const Summary& start, Effect effect) {
  const auto bit = static_cast<uint8_t>(effect);
  if (start.own & bit) return true;
  std::vector<SymbolId> pending = start.callees;
  std::unordered_set<SymbolId> seen;
  while (!pending.empty()) {
    const SymbolId symbol = pending.back();
    pending.pop_back();
    const Summary& summary = summary_of(symbol);
    if (summary.own & bit) return true;
    if (!(summary.ruled_out & bit) && seen.insert(symbol).second)
      pending.insert(pending.end(), summary.callees.begin(), summary.callees.end());
  }
  for (const SymbolId symbol : seen) summary_of(symbol).ruled_out |= bit;
  return false;
}

bool Effects::may_have(const Pattern& pattern, Effect effect) {
  Summary summary;
  add_pattern(pattern, summary);
  return reaches(summary, effect);
}

bool Effects::calls_itself(const Function& function) {
  return function.symbol != SymbolId::None &&
         std::ranges::count(summary_of(function.symbol).callees, function.symbol) > 0;
}

bool Effects::may_have(const Function& function, Effect effect) {
  Summary summary;
  for (const Clause* clause : function.clauses) {
    if (clause->builds != SymbolId::None) summary.own |= kBuilds;
    if (clause->result) add_pattern(*clause->result, summary);
    if (clause->condition) add_pattern(*clause->condition, summary);
    for (const Pattern* argument : clause->arguments) {
      if (argument && clause->result && uses_remainder(*argument, *clause->result)) summary.own |= kBuilds;
    }
    for (const Clause::SlotPattern& write : clause->writes) add_pattern(*write.pattern, summary);
  }
  return reaches(summary, effect);
}

}  // namespace kcore
