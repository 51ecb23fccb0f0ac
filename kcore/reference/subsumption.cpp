#include "kcore/reference/subsumption.hpp"

#include <algorithm>

#include "kcore/reference/overlap.hpp"

namespace kcore {

bool Subsumption::covers(const Pattern& general, const Pattern& specific) {
  if (general.is(PatternKind::As))
    return covers(general.children[0], specific) && covers(general.children[1], specific);
  if (choices_ == Choices::LookInside && specific.is(PatternKind::As)) {
    return covers_or_undo(general, specific.children[1]) || covers(general, specific.children[0]);
  }
  if (choices_ == Choices::LookInside && specific.is(PatternKind::Or)) {
    return std::ranges::all_of(specific.children, [&](const Pattern& choice) { return covers(general, choice); });
  }
  if (general.is(PatternKind::Or)) {
    return std::ranges::any_of(general.children,
                               [&](const Pattern& choice) { return covers_or_undo(choice, specific); });
  }
  if (general.is(PatternKind::Variable)) return bind(general, specific);
  if (general.is(PatternKind::Sequence)) return covers_computation(general, specific);
  return general.kind == specific.kind && general.cell == specific.cell && general.negated == specific.negated &&
         general.value == specific.value && covers_symbol(general.symbol, specific) &&
         std::ranges::equal(general.children, specific.children,
                            [this](const Pattern& a, const Pattern& b) { return covers(a, b); });
}

Substitution Subsumption::substitution() const {
  Substitution values;
  for (const auto& [name, value] : bound_) values.emplace(name, *value);
  return values;
}

bool Subsumption::covers_or_undo(const Pattern& general, const Pattern& specific) {
  auto before = bound_;
  if (covers(general, specific)) return true;
  bound_ = std::move(before);
  return false;
}

bool Subsumption::covers_computation(const Pattern& general, const Pattern& specific) {
  const ComputationPattern wanted(general);
  const ComputationPattern given(specific);
  if (given.items.size() < wanted.items.size()) return false;
  for (size_t index = 0; index < wanted.items.size(); ++index) {
    if (!covers(wanted.items[index], given.items[index])) return false;
  }
  const std::span<const Pattern> others = given.items.subspan(wanted.items.size());
  if (wanted.rest == nullptr) return given.rest == nullptr && others.empty();
  Pattern& rest = rests_.emplace_back(empty_computation(specific.span));
  rest.children.assign(others.begin(), others.end());
  if (given.rest != nullptr) rest.children.push_back(*given.rest);
  return covers(*wanted.rest, rest.children.size() == 1 ? rest.children[0] : rest);
}

// A term has the least overload that takes its arguments, whichever one its pattern names.
bool Subsumption::covers_symbol(SymbolId general, const Pattern& specific) const {
  if (general == SymbolId::None || specific.symbol == SymbolId::None) return general == specific.symbol;
  return signature_.covers(general, specific.symbol) ||
         (signature_.covers(specific.symbol, general) && fits_overload(specific, general));
}

bool Subsumption::bind(const Pattern& variable, const Pattern& specific) {
  if (!has_sort(specific, variable.sort)) return false;
  if (variable.excluded != SortId::None && may_overlap(signature_, anonymous(variable.excluded), specific))
    return false;
  if (is_anonymous(variable)) return true;
  const auto [entry, is_new] = bound_.emplace(variable.name, &specific);
  return is_new || are_one_term(*entry->second, specific);
}

bool Subsumption::has_sort(const Pattern& specific, SortId sort) const {
  if (sort == SortId::K || signature_.is_subsort(specific.sort, sort)) return true;
  if (specific.is(PatternKind::Rewrite) || specific.is(PatternKind::Or)) {
    return std::ranges::all_of(specific.children, [&](const Pattern& child) { return has_sort(child, sort); });
  }
  if (!specific.is(PatternKind::Apply)) return false;
  return std::ranges::any_of(signature_[specific.symbol].lesser_overloads, [&](SymbolId overload) {
    return signature_.is_subsort(signature_[overload].sort, sort) && fits_overload(specific, overload);
  });
}

bool Subsumption::fits_overload(const Pattern& application, SymbolId overload) const {
  return std::ranges::equal(application.children, signature_[overload].arguments,
                            [this](const Pattern& child, SortId wanted) { return has_sort(child, wanted); });
}

}  // namespace kcore
