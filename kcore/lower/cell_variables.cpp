#include "kcore/lower/cell_variables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/cell_groups.hpp"
#include "kcore/lower/cell_shapes.hpp"
#include "kcore/lower/parent_cells.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {
namespace {

// `<threads> M:Map </threads>` binds the collection itself.
bool is_the_collection(const Pattern& variable, const CellDeclaration& child) {
  return is_repeated(child) && variable.sort == sort_in_parent(child);
}

}  // namespace

CellVariables::CellVariables(const Vocabulary& vocabulary, CompletedRule& rule) : vocabulary_(vocabulary) {
  rule.for_each_part([this](const Pattern& part, Side) { find_uses(part); });
  for_each_node(rule.body, [this](const Pattern& as) {
    if (as.is(PatternKind::As) && as.children[0].is(PatternKind::Cell)) uses_.erase(as.children[1].name);
  });
}

void CellVariables::find_uses(const Pattern& pattern) {
  const bool is_parent = pattern.is(PatternKind::Cell) && !vocabulary_[pattern.cell].is_leaf();
  if (is_parent) {
    note_group(pattern.children[0], pattern.cell, true);
  } else if (pattern.is(PatternKind::Cells)) {
    note_group(pattern, fragment_parent(vocabulary_, pattern), false);
  } else {
    if (pattern.is(PatternKind::Variable) && pattern.sort == vocabulary_[vocabulary_.configuration().top].sort) {
      uses_[pattern.name] = {.cell = vocabulary_.configuration().top};
    }
    for (const Pattern& child : pattern.children) find_uses(child);
  }
}

void CellVariables::note_group(const Pattern& group, CellId parent, bool is_real) {
  for_each_item(group, [&](const Pattern& item, Side side) {
    if (!item.is(PatternKind::Variable)) {
      find_uses(item);
    } else if (const CellId cell = cell_of_item(vocabulary_, item); cell != CellId::None) {
      if (!is_anonymous(item)) uses_[item.name] = {.cell = cell};
    } else if (!is_anonymous(item) && parent != CellId::None) {
      note_rest(item, side, group, parent, is_real);
    }
  });
}

void CellVariables::note_rest(const Pattern& variable, Side side, const Pattern& group, CellId parent, bool is_real) {
  Use& use = uses_.try_emplace(variable.name, Use{parent, true, false, vocabulary_[parent].children}).first->second;
  if (use.cell != parent) {
    throw Error(variable.span, fmt::format("{} stands for cells of <{}> here, but for cells of <{}> elsewhere",
                                           variable.name, vocabulary_[parent].name, vocabulary_[use.cell].name));
  }
  use.in_real_cell |= is_real;
  for_each_item(group, [&](const Pattern& sibling, Side sibling_side) {
    const CellId cell = cell_of_item(vocabulary_, sibling);
    const bool stand_together = side == Side::Both || sibling_side == Side::Both || side == sibling_side;
    if (cell != CellId::None && stand_together && !is_repeated(vocabulary_[cell])) std::erase(use.owned, cell);
  });
}

std::optional<Pattern> CellVariables::share_of(const Pattern& variable, CellId child, bool in_fragment) const {
  const CellDeclaration& cell = vocabulary_[child];
  if (is_anonymous(variable)) {
    return anonymous(in_fragment && !is_repeated(cell) ? SortId::K : sort_in_parent(cell), variable.span);
  }
  const Use& use = uses_.at(variable.name);
  if (std::find(use.owned.begin(), use.owned.end(), child) == use.owned.end()) return std::nullopt;
  if (is_the_collection(variable, cell)) return variable;
  if (use.in_real_cell || is_repeated(cell))
    return child_of_variables(vocabulary_, child, variable.name, variable.span);
  return Pattern::variable(variable.name + "." + cell.name, SortId::K, variable.span);
}

std::optional<Pattern> CellVariables::as_term(const Pattern& variable, Side side) const {
  const auto found = uses_.find(variable.name);
  if (found == uses_.end() || is_anonymous(variable)) return std::nullopt;
  const Use& use = found->second;
  if (!use.is_rest) return cell_of_variables(vocabulary_, use.cell, variable.name, variable.span);

  const CellDeclaration& parent = vocabulary_[use.cell];
  Pattern fragment = Pattern::apply(parent.fragment, vocabulary_.signature()[parent.fragment].sort, {}, variable.span);
  for (const CellId child : parent.children) {
    if (is_the_collection(variable, vocabulary_[child])) return std::nullopt;
    std::optional<Pattern> share = share_of(variable, child, true);
    if (!share) share = side == Side::Right ? empty_computation(variable.span) : anonymous(SortId::K, variable.span);
    fragment.children.push_back(std::move(*share));
  }
  return fragment;
}

CellId CellVariables::collection_of(const Pattern& pattern) const {
  const auto found = pattern.is(PatternKind::Variable) ? uses_.find(pattern.name) : uses_.end();
  if (found == uses_.end()) return CellId::None;
  for (const CellId child : found->second.owned) {
    if (is_the_collection(pattern, vocabulary_[child])) return child;
  }
  return CellId::None;
}

CellId fragment_parent(const Vocabulary& vocabulary, const Pattern& group) {
  CellId parent = common_parent(vocabulary, group);
  for_each_item(group, [&](const Pattern& item, Side) {
    if (parent == CellId::None) parent = vocabulary.cell_of_fragment_sort(item.sort);
  });
  return parent;
}

}  // namespace kcore
