#include "kcore/reference/overlap.hpp"

#include <algorithm>
#include <span>

#include "kcore/model/pattern_tools.hpp"

namespace kcore {
namespace {

bool is_any_computation(const Pattern& pattern) {
  if (pattern.is(PatternKind::As)) return std::ranges::any_of(pattern.children, is_any_computation);
  return pattern.is(PatternKind::Variable) && pattern.sort == SortId::K;
}

bool admits(const Signature& signature, const Pattern& variable, SortId sort) {
  return (variable.sort == SortId::K || signature.is_subsort(sort, variable.sort)) &&
         (variable.excluded == SortId::None || !signature.is_subsort(sort, variable.excluded));
}

// The symbols that can head a term that matches.
std::vector<SymbolId> heads_of(const Signature& signature, const Pattern& pattern) {
  if (pattern.is(PatternKind::Literal)) return {pattern.value.symbol()};
  std::vector<SymbolId> heads;
  if (pattern.is(PatternKind::Apply)) {
    heads = signature[pattern.symbol].lesser_overloads;
    heads.push_back(pattern.symbol);
    return heads;
  }
  for (const SymbolId id : signature.symbols().ids()) {
    if (signature[id].kind != SymbolKind::Function && admits(signature, pattern, signature[id].sort))
      heads.push_back(id);
  }
  return heads;
}

bool computations_may_overlap(const Signature& signature, const ComputationPattern& a, const ComputationPattern& b) {
  if (a.items.size() > b.items.size()) return computations_may_overlap(signature, b, a);
  if (a.items.size() < b.items.size() && a.rest == nullptr) return false;
  return std::equal(a.items.begin(), a.items.end(), b.items.begin(),
                    [&](const Pattern& x, const Pattern& y) { return may_overlap(signature, x, y); });
}

}  // namespace

ComputationPattern::ComputationPattern(const Pattern& pattern)
    : items(pattern.is(PatternKind::Sequence) ? std::span(pattern.children) : std::span(&pattern, 1)) {
  if (items.empty() || !is_any_computation(items.back())) return;
  rest = &items.back();
  items = items.first(items.size() - 1);
}

bool sorts_overlap(const Signature& signature, SortId a, SortId b) {
  return may_overlap(signature, anonymous(a), anonymous(b));
}

bool may_overlap(const Signature& signature, const Pattern& a, const Pattern& b) {
  for (const auto& [one, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    const auto meets = [&, whole = other](const Pattern& part) { return may_overlap(signature, part, *whole); };
    if (one->is(PatternKind::As)) return std::ranges::all_of(one->children, meets);
    if (one->is(PatternKind::Or)) return std::ranges::any_of(one->children, meets);
  }
  if (a.is(PatternKind::Sequence) || b.is(PatternKind::Sequence)) {
    return computations_may_overlap(signature, ComputationPattern(a), ComputationPattern(b));
  }
  const auto has_head = [&](const Pattern& pattern) {
    if (pattern.is(PatternKind::Apply)) return signature[pattern.symbol].kind != SymbolKind::Function;
    return pattern.is(PatternKind::Variable) || pattern.is(PatternKind::Literal);
  };
  if (!has_head(a) || !has_head(b)) return true;
  if (a.is(PatternKind::Variable) && !b.is(PatternKind::Variable)) return may_overlap(signature, b, a);
  if (b.is(PatternKind::Variable)) {
    return std::ranges::any_of(heads_of(signature, a),
                               [&](SymbolId head) { return admits(signature, b, signature[head].sort); });
  }
  if (a.is(PatternKind::Literal) || b.is(PatternKind::Literal)) return a.value == b.value;
  return signature.overlap(a.symbol, b.symbol) &&
         std::ranges::equal(a.children, b.children,
                            [&](const Pattern& x, const Pattern& y) { return may_overlap(signature, x, y); });
}

bool clash(const Signature& signature, const Pattern& a, const Pattern& b) {
  const auto clash_in_order = [&](std::span<const Pattern> one, std::span<const Pattern> other) {
    const auto fit = [&](const Pattern& x, const Pattern& y) { return !clash(signature, x, y); };
    const auto [left, right] = std::ranges::mismatch(one, other, fit);
    return left != one.end() && right != other.end();
  };
  if (a.is(PatternKind::Sequence) || b.is(PatternKind::Sequence))
    return clash_in_order(ComputationPattern(a).items, ComputationPattern(b).items);
  if (a.is(PatternKind::Literal) && b.is(PatternKind::Literal)) return a.value != b.value;
  if (!a.is(PatternKind::Apply) || !b.is(PatternKind::Apply)) return false;
  if (signature[a.symbol].kind == SymbolKind::Function || signature[b.symbol].kind == SymbolKind::Function)
    return false;
  return !signature.overlap(a.symbol, b.symbol) || clash_in_order(a.children, b.children);
}

}  // namespace kcore
