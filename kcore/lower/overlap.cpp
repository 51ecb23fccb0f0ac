#include "kcore/lower/overlap.hpp"

#include <algorithm>
#include <span>

#include "kcore/model/pattern_tools.hpp"

namespace kcore {
namespace {

bool is_any_computation(const Pattern& pattern) {
  if (pattern.is(PatternKind::As)) return std::ranges::any_of(pattern.children, is_any_computation);
  return pattern.is(PatternKind::Variable) && pattern.sort == SortId::K;
}

// The items that a pattern wants at the front of a computation, and what takes the others.
struct Computation {
  explicit Computation(const Pattern& pattern)
      : items(pattern.is(PatternKind::Sequence) ? std::span(pattern.children) : std::span(&pattern, 1)) {
    if (items.empty() || !is_any_computation(items.back())) return;
    rest = &items.back();
    items = items.first(items.size() - 1);
  }

  std::span<const Pattern> items;
  const Pattern* rest = nullptr;
};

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

bool computations_may_overlap(const Signature& signature, const Computation& a, const Computation& b) {
  if (a.items.size() > b.items.size()) return computations_may_overlap(signature, b, a);
  if (a.items.size() < b.items.size() && a.rest == nullptr) return false;
  return std::equal(a.items.begin(), a.items.end(), b.items.begin(),
                    [&](const Pattern& x, const Pattern& y) { return may_overlap(signature, x, y); });
}

}  // namespace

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
    return computations_may_overlap(signature, Computation(a), Computation(b));
  }
  const auto has_head = [&](const Pattern& pattern) {
    if (pattern.is(PatternKind::Apply)) return signature[pattern.symbol].kind != SymbolKind::Function;
    return pattern.is(PatternKind::Variable) || pattern.is(PatternKind::Literal);
  };
  if (!has_head(a) || !has_head(b)) return true;
  if (a.is(PatternKind::Variable) && !b.is(PatternKind::Variable)) return may_overlap(signature, b, a);
  const std::vector<SymbolId> heads = heads_of(signature, a);
  if (b.is(PatternKind::Variable)) {
    return std::ranges::any_of(heads, [&](SymbolId head) { return admits(signature, b, signature[head].sort); });
  }
  if (a.is(PatternKind::Literal) || b.is(PatternKind::Literal)) return a.value == b.value;
  return std::ranges::find_first_of(heads, heads_of(signature, b)) != heads.end() &&
         std::ranges::equal(a.children, b.children,
                            [&](const Pattern& x, const Pattern& y) { return may_overlap(signature, x, y); });
}

bool Coverage::covers(const Pattern& general, const Pattern& specific) {
  const auto attempt = [this](const Pattern& a, const Pattern& b) {
    auto before = bound_;
    if (covers(a, b)) return true;
    bound_ = std::move(before);
    return false;
  };
  if (general.is(PatternKind::As))
    return covers(general.children[0], specific) && covers(general.children[1], specific);
  if (specific.is(PatternKind::As))
    return attempt(general, specific.children[1]) || covers(general, specific.children[0]);
  if (specific.is(PatternKind::Or)) {
    return std::ranges::all_of(specific.children, [&](const Pattern& choice) { return covers(general, choice); });
  }
  if (general.is(PatternKind::Or)) {
    return std::ranges::any_of(general.children, [&](const Pattern& choice) { return attempt(choice, specific); });
  }
  if (general.is(PatternKind::Variable)) return bind(general, specific);
  if (general.is(PatternKind::Sequence)) return covers_computation(general, specific);
  if (general.kind != specific.kind || general.negated != specific.negated || !(general.value == specific.value)) {
    return false;
  }
  if (general.symbol != specific.symbol &&
      std::ranges::count(signature_[general.symbol].lesser_overloads, specific.symbol) == 0) {
    return false;
  }
  return std::ranges::equal(general.children, specific.children,
                            [this](const Pattern& a, const Pattern& b) { return covers(a, b); });
}

bool Coverage::bind(const Pattern& variable, const Pattern& specific) {
  if (variable.sort != SortId::K && !signature_.is_subsort(specific.sort, variable.sort)) return false;
  if (variable.excluded != SortId::None && may_overlap(signature_, anonymous(variable.excluded), specific))
    return false;
  if (is_anonymous(variable)) return true;
  const auto [entry, is_new] = bound_.emplace(variable.name, &specific);
  return is_new || (entry->second != nullptr && are_one_term(*entry->second, specific));
}

bool Coverage::covers_computation(const Pattern& general, const Pattern& specific) {
  const Computation wanted(general);
  const Computation given(specific);
  if (given.items.size() < wanted.items.size()) return false;
  for (size_t i = 0; i < wanted.items.size(); ++i) {
    if (!covers(wanted.items[i], given.items[i])) return false;
  }
  if (wanted.rest == nullptr) return given.rest == nullptr && given.items.size() == wanted.items.size();
  if (!wanted.rest->is(PatternKind::Variable)) return false;
  return is_anonymous(*wanted.rest) || bound_.emplace(wanted.rest->name, nullptr).second;
}

}  // namespace kcore
