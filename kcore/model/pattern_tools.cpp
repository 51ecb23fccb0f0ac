#include "kcore/model/pattern_tools.hpp"

#include <algorithm>

namespace kcore {
namespace {

void keep_left(Pattern& pattern) {
  if (pattern.is(PatternKind::Rewrite)) {
    replace_by_child(pattern, 0);
    return;
  }
  for (Pattern& child : pattern.children) keep_left(child);
}

void keep_right(Pattern& pattern) {
  if (pattern.is(PatternKind::Rewrite)) {
    replace_by_child(pattern, 1);
  } else if (pattern.is(PatternKind::As)) {
    replace_by_child(pattern, contains(pattern.children[0], PatternKind::Rewrite) ? 0 : 1);
    keep_right(pattern);
  } else {
    for (Pattern& child : pattern.children) keep_right(child);
  }
}

}  // namespace

Side side_of_child(const Pattern& parent, size_t index, Side side) {
  switch (parent.kind) {
    case PatternKind::Rewrite:
    case PatternKind::Let:
    case PatternKind::Matches: return index == 0 ? Side::Left : Side::Right;
    case PatternKind::Lambda: return index == 0 ? Side::Both : Side::Right;
    default: return side;
  }
}

Pattern implied_projection(Pattern term, SortId sort, Span span) {
  Pattern projection = Pattern::make(PatternKind::Project, sort, patterns(std::move(term)), span);
  projection.implied = true;
  return projection;
}

Pattern rewrite(Pattern left, Pattern right) {
  const SortId sort = left.sort;
  const Span span = left.span;
  return Pattern::make(PatternKind::Rewrite, sort, patterns(std::move(left), std::move(right)), span);
}

bool is_generated_name(const std::string& name) {
  return name.size() > 1 && name[0] == '_' && name[1] >= '0' && name[1] <= '9';
}

bool are_one_term(const Pattern& a, const Pattern& b) {
  return a.kind == b.kind && a.symbol == b.symbol && a.cell == b.cell && a.name == b.name && a.value == b.value &&
         !is_anonymous(a) && !a.is(PatternKind::Or) && std::ranges::equal(a.children, b.children, are_one_term);
}

bool contains(const Pattern& pattern, PatternKind kind) {
  return pattern.is(kind) || std::any_of(pattern.children.begin(), pattern.children.end(),
                                         [kind](const Pattern& child) { return contains(child, kind); });
}

size_t occurrences(const Pattern& pattern, const std::string& variable) {
  size_t count = 0;
  for_each_variable(pattern, [&](const Pattern& use) { count += use.name == variable; });
  return count;
}

void replace_by_child(Pattern& pattern, size_t index) {
  Pattern child = std::move(pattern.children[index]);
  pattern = std::move(child);
}

void substitute(Pattern& pattern, const Substitution& values) {
  if (pattern.is(PatternKind::Variable)) {
    if (const auto found = values.find(pattern.name); found != values.end()) pattern = found->second;
    return;
  }
  for (Pattern& child : pattern.children) substitute(child, values);
}

void Namer::skip(const std::string& name) {
  if (is_generated_name(name)) count_ = std::max<unsigned>(count_, std::stoul(name.substr(1)));
}

void Namer::name_anonymous_variables(Pattern& pattern) {
  for_each_variable(pattern, [this](Pattern& variable) {
    if (variable.name == "_") variable.name = next();
  });
}

void Namer::name_what_is_kept(Pattern& pattern) {
  if (pattern.is(PatternKind::Rewrite)) return;
  if (is_anonymous(pattern)) {
    pattern.name = next();
  } else if (pattern.is(PatternKind::Or)) {
    const Span span = pattern.span;
    pattern = Pattern::make(PatternKind::As, SortId::KItem,
                            patterns(std::move(pattern), Pattern::variable(next(), SortId::KItem, span)), span);
  } else if (pattern.is(PatternKind::As) && !contains(pattern.children[0], PatternKind::Rewrite)) {
    name_what_is_kept(pattern.children[1]);
  } else {
    for (Pattern& child : pattern.children) name_what_is_kept(child);
  }
}

Pattern left_side(Pattern pattern) {
  keep_left(pattern);
  return pattern;
}

Pattern right_side(Pattern pattern) {
  keep_right(pattern);
  return pattern;
}

}  // namespace kcore
