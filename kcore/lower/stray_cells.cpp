#include "kcore/lower/stray_cells.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"

namespace kcore {

void drop_stray_cells(const Vocabulary& vocabulary, Pattern& body, Diagnostics& diagnostics) {
  const auto depth_of = [&](const Pattern& cell) { return vocabulary.configuration().depth_of(vocabulary[cell.cell]); };
  for_each_node(body, [&](Pattern& parent) {
    if (!parent.is(PatternKind::Cell) || vocabulary[parent.cell].is_leaf() || parent.children.empty()) return;
    std::vector<Pattern>& items = parent.children[0].children;
    const auto is_inside = [&](const Pattern& item) {
      return item.is(PatternKind::Cell) && vocabulary.child_towards(parent.cell, item.cell) != CellId::None;
    };
    if (!parent.children[0].is(PatternKind::Cells) || std::ranges::none_of(items, is_inside)) return;
    std::erase_if(items, [&](const Pattern& item) {
      if (!item.is(PatternKind::Cell) || depth_of(item) > depth_of(parent)) return false;
      diagnostics.emplace_back(
          Severity::Warning, item.span,
          fmt::format("the configuration does not have <{}> inside <{}>, so the rule ignores it, as in K",
                      vocabulary[item.cell].name, vocabulary[parent.cell].name));
      return true;
    });
  });
}

}  // namespace kcore
