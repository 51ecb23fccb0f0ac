#include "kcore/lower/dots.hpp"

#include "kcore/lower/read_rule.hpp"

namespace kcore {
namespace {

Pattern empty_of(const Vocabulary& vocabulary, SortId sort, Span span) {
  switch (sort) {
    case SortId::Map: return Pattern::make(PatternKind::Map, sort, {}, span);
    case SortId::Set: return Pattern::make(PatternKind::Set, sort, {}, span);
    case SortId::List: return Pattern::make(PatternKind::List, sort, {}, span);
    case SortId::Bag: return Pattern::make(PatternKind::Cells, sort, {}, span);
    default: break;
  }
  if (const std::optional<SymbolId> end = vocabulary.empty_list_of(sort)) return Pattern::apply(*end, sort, {}, span);
  return empty_computation(span);
}

SortId place_of_child(const Vocabulary& vocabulary, const Pattern& parent, size_t index, SortId place) {
  switch (parent.kind) {
    case PatternKind::Apply: return vocabulary.signature()[parent.symbol].arguments[index];
    case PatternKind::Cell:
      return vocabulary[parent.cell].is_leaf() ? vocabulary[parent.cell].content_sort : SortId::Bag;
    case PatternKind::Cells: return SortId::Bag;
    case PatternKind::Sequence: return SortId::K;
    case PatternKind::Matches: return parent.children[1 - index].sort;
    case PatternKind::Let: return index == 2 ? place : parent.children[1 - index].sort;
    default: return place;
  }
}

}  // namespace

void resolve_bare_dots(const Vocabulary& vocabulary, Pattern& pattern, SortId place) {
  if (pattern.is(PatternKind::Dot)) pattern = empty_of(vocabulary, place, pattern.span);
  for (size_t i = 0; i < pattern.children.size(); ++i) {
    resolve_bare_dots(vocabulary, pattern.children[i], place_of_child(vocabulary, pattern, i, place));
  }
}

void resolve_bare_dots(const Vocabulary& vocabulary, CompletedRule& rule) {
  const bool is_function = rule.kind == CompletedRule::Kind::Function && head_of(rule.body).is(PatternKind::Apply);
  const SortId top = is_function ? vocabulary.signature()[head_of(rule.body).symbol].sort : SortId::K;
  rule.for_each_part([&](Pattern& part, Side) { resolve_bare_dots(vocabulary, part, top); });
}

}  // namespace kcore
