#include "kcore/reference/unifier.hpp"

#include <fmt/format.h>

#include "kcore/model/pattern_tools.hpp"

namespace kcore {

std::string Unifier::name_of(Part variable) {
  const Pattern& pattern = *variable.pattern;
  if (is_anonymous(pattern)) return fmt::format("_{}", fmt::ptr(&pattern));
  return variable.owner == Owner::First || is_fresh(pattern) ? pattern.name : "2:" + pattern.name;
}

Unifier::Part Unifier::resolve(Part part) const {
  while (true) {
    if (part.is(PatternKind::Sequence) && part.size() == 1) {
      part = part.child(0);
      continue;
    }
    const auto value = part.is(PatternKind::Variable) ? values_.find(name_of(part)) : values_.end();
    if (value == values_.end()) return part;
    part = value->second;
  }
}

bool Unifier::unify(Part a, Part b) {
  a = resolve(a);
  b = resolve(b);
  for (const auto& [one, other] : {std::pair(a, b), std::pair(b, a)}) {
    if (one.is(PatternKind::As)) return unify(one.child(0), other) && unify(one.child(1), other);
  }
  for (const auto& [one, other] : {std::pair(a, b), std::pair(b, a)}) {
    const SortId sort = other.is(PatternKind::Sequence) ? SortId::K : other.pattern->sort;
    if (one.is(PatternKind::Variable) && signature_.is_subsort(sort, one.pattern->sort)) return bind(one, other);
  }
  if (a.is(PatternKind::Sequence) || b.is(PatternKind::Sequence)) return unify_computations(a, b);
  const Pattern& pattern = *a.pattern;
  if (pattern.kind != b.pattern->kind || pattern.symbol != b.pattern->symbol || a.size() != b.size()) return false;
  if (a.is(PatternKind::Variable) || a.is(PatternKind::Or) || !(pattern.value == b.pattern->value)) return false;
  for (size_t index = 0; index < a.size(); ++index) {
    if (!unify(a.child(index), b.child(index))) return false;
  }
  return true;
}

bool Unifier::unify_computations(Part a, Part b) {
  static const Pattern kNothing = empty_computation();
  const auto is_empty = [](Part part) { return part.is(PatternKind::Sequence) && part.size() == 0; };
  const auto top = [](Part part) { return part.is(PatternKind::Sequence) ? part.child(0) : part; };
  const auto rest = [](Part part) {
    return part.is(PatternKind::Sequence) ? Part{part.pattern, part.owner, part.first_item + 1}
                                          : Part{&kNothing, part.owner};
  };
  if (is_empty(a) || is_empty(b)) return is_empty(a) && is_empty(b);
  return unify(top(a), top(b)) && unify(rest(a), rest(b));
}

bool Unifier::bind(Part variable, Part value) {
  const std::string name = name_of(variable);
  if (value.is(PatternKind::Variable) && name_of(value) == name) return true;
  if (!may_be_value_of(name, value)) return false;
  return values_.emplace(name, value).second;
}

// The occurs check. On its way it gives each `#as` its value, since no other pattern will be set against it.
bool Unifier::may_be_value_of(const std::string& variable, Part value) {
  value = resolve(value);
  if (value.is(PatternKind::Variable)) return name_of(value) != variable;
  const bool is_call = value.is(PatternKind::Apply) && signature_[value.pattern->symbol].kind == SymbolKind::Function;
  if (is_call || value.is(PatternKind::Or)) return false;
  for (size_t index = 0; index < value.size(); ++index) {
    if (!may_be_value_of(variable, value.child(index))) return false;
  }
  return !value.is(PatternKind::As) || unify(value.child(1), value.child(0));
}

Pattern Unifier::instance(Part part) const {
  part = resolve(part);
  const Pattern& pattern = *part.pattern;
  if (part.is(PatternKind::Variable)) return Pattern::variable(name_of(part), pattern.sort);
  if (part.is(PatternKind::As)) return instance(part.child(0));
  Pattern result = Pattern::apply(pattern.symbol, pattern.sort, {});
  result.kind = pattern.kind;
  result.value = pattern.value;
  result.negated = pattern.negated;
  const bool is_row = part.is(PatternKind::Sequence) || is_collection(pattern);
  for (size_t index = 0; index < part.size(); ++index) {
    Pattern child = instance(part.child(index));
    if (is_row && child.kind == result.kind) {
      std::move(child.children.begin(), child.children.end(), std::back_inserter(result.children));
    } else {
      result.children.push_back(std::move(child));
    }
  }
  const bool is_its_only_part = is_row && result.children.size() == 1 && !result.children[0].is(PatternKind::Element);
  if (is_its_only_part) replace_by_child(result, 0);
  return result;
}

}  // namespace kcore
