#include "kcore/search/observers.hpp"

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "kcore/reference/partial_match.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {
namespace {

bool writes_into(const Rewrite& rule, std::span<const Clause::SlotPattern> view) {
  return std::ranges::any_of(view, [&](const Clause::SlotPattern& watched) {
    const SlotRewrite* part = find_slot(rule.slots, watched.slot);
    return part != nullptr && part->right;
  });
}

}  // namespace

Observers::Observers(const Machine::Parts& parts, std::span<const Query* const> propositions)
    : parts_(parts),
      definition_(parts.code.definition()),
      layout_(parts.rules.layout),
      thread_(layout_.levels.empty() ? definition_.configuration.top : layout_.levels.back()) {
  const auto reads_cells = [](const Equation& equation) { return !equation.reads.empty(); };
  if (!propositions.empty() && std::ranges::any_of(parts.rules.equations, reads_cells)) watch_everything();
  for (const Query* proposition : propositions) find_views(definition_.configuration.top, proposition->pattern);
}

// The cell is a thread, or has threads somewhere inside it.
void Observers::find_views(CellId id, const Pattern& pattern) {
  if (is_anonymous(pattern)) return;
  const Configuration& configuration = definition_.configuration;
  const CellDeclaration& cell = configuration.cells[id];
  if (pattern.symbol != cell.symbol) return watch_everything();
  if (id == thread_) {
    views_.emplace_back();
    return add_to_view(id, pattern);
  }
  CellId child = thread_;
  while (configuration.cells[child].parent != id) child = configuration.cells[child].parent;
  const auto position = std::find(cell.children.begin(), cell.children.end(), child) - cell.children.begin();
  find_views_among(child, pattern.children[position]);
}

void Observers::find_views_among(CellId cell, const Pattern& instances) {
  if (instances.is(PatternKind::Sequence) && instances.children.empty()) return;
  if (!is_collection(instances)) return find_views(cell, instances);
  for (const Pattern& part : instances.children)
    find_views(cell, part.is(PatternKind::Element) ? part.children.back() : part);
}

void Observers::add_to_view(CellId id, const Pattern& pattern) {
  if (is_anonymous(pattern)) return;
  const CellDeclaration& cell = definition_.configuration.cells[id];
  if (pattern.symbol != cell.symbol) return watch_everything();
  if (cell.is_leaf()) return watch(layout_.cells[id].content, pattern.children[0]);
  for (size_t index = 0; index < cell.children.size(); ++index) {
    const CellId child = cell.children[index];
    if (definition_.configuration.cells[child].multiplicity == Multiplicity::One) {
      add_to_view(child, pattern.children[index]);
    } else {
      watch(layout_.cells[child].instances, pattern.children[index]);
    }
  }
}

void Observers::watch(SlotId slot, const Pattern& pattern) {
  if (is_anonymous(pattern) && definition_.signature.is_subsort(layout_.slots[slot].sort, pattern.sort)) return;
  const bool can_be_tried =
      !parts_.streams.has_cell_in(slot) && reference::can_be_matched_alone(definition_.signature, pattern);
  views_.back().push_back({slot, can_be_tried ? &pattern : nullptr});
}

// It goes in front, since the last view may still be growing.
void Observers::watch_everything() {
  View all;
  for (const SlotId slot : layout_.slots.ids()) all.push_back({slot, nullptr});
  views_.insert(views_.begin(), std::move(all));
}

bool Observers::fits(const View& view, const Slots& slots) const {
  reference::Problem problem;
  for (const auto& [slot, pattern] : view) {
    if (pattern != nullptr)
      problem.subjects.push_back({pattern, holds_stack(layout_.slots[slot]) ? from_stack(slots[slot]) : slots[slot]});
  }
  return !reference::match(definition_.signature, problem).miss;
}

bool Observers::may_notice(const Rewrite& rule) const {
  return std::ranges::any_of(views_, [&](const View& view) { return writes_into(rule, view); });
}

bool Observers::may_notice(const Rewrite& rule, const Slots& before, const Slots& after) const {
  return std::ranges::any_of(
      views_, [&](const View& view) { return writes_into(rule, view) && (fits(view, before) || fits(view, after)); });
}

}  // namespace kcore
