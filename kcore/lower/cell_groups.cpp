#include "kcore/lower/cell_groups.hpp"

namespace kcore {
namespace {

void append_items(Pattern pattern, std::vector<Pattern>& items) {
  if (pattern.is(PatternKind::Cells)) {
    for (Pattern& child : pattern.children) append_items(std::move(child), items);
    return;
  }
  if (pattern.is(PatternKind::Sequence) && pattern.children.empty()) return;
  if (pattern.is(PatternKind::Rewrite)) {
    for (Pattern& side : pattern.children) flatten_cells(side);
  }
  items.push_back(std::move(pattern));
}

}  // namespace

void flatten_cells(Pattern& group) {
  const Span span = group.span;
  std::vector<Pattern> items;
  append_items(std::move(group), items);
  group = Pattern::make(PatternKind::Cells, SortId::Bag, std::move(items), span);
}

void name_last_cells(Pattern& pattern) {
  for_each_node(pattern, [](Pattern& as) {
    if (!as.is(PatternKind::As) || !as.children[0].is(PatternKind::Cells) || as.children[0].children.empty()) return;
    Pattern& last = as.children[0].children.back();
    if (!last.is(PatternKind::Cell) || last.sort != as.children[1].sort) return;
    const SortId sort = last.sort;
    const Span span = last.span;
    last = Pattern::make(PatternKind::As, sort, patterns(std::move(last), std::move(as.children[1])), span);
    replace_by_child(as, 0);
  });
}

CellId cell_of_item(const Vocabulary& vocabulary, const Pattern& item) {
  switch (item.kind) {
    case PatternKind::Cell: return item.cell;
    case PatternKind::As: return cell_of_item(vocabulary, item.children[0]);
    case PatternKind::If:
    case PatternKind::Let: return cell_of_item(vocabulary, item.children[2]);
    case PatternKind::Rewrite:
    case PatternKind::Cells: return CellId::None;
    default: return vocabulary.cell_of_sort(item.sort);
  }
}

bool is_made_of_cells(const Vocabulary& vocabulary, const Pattern& body) {
  if (body.is(PatternKind::Rewrite)) {
    return is_made_of_cells(vocabulary, body.children[0]) || body.children[0].sort == SortId::Bag;
  }
  if (body.is(PatternKind::As)) return is_made_of_cells(vocabulary, body.children[0]);
  return body.is(PatternKind::Cells) || cell_of_item(vocabulary, body) != CellId::None;
}

Pattern written_cell(const Vocabulary& vocabulary, CellId cell, Pattern content, bool open, Span span) {
  Pattern written = Pattern::make(PatternKind::Cell, vocabulary[cell].sort, patterns(std::move(content)), span);
  written.cell = cell;
  written.open_left = written.open_right = open;
  return written;
}

}  // namespace kcore
