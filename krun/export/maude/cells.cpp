#include "krun/export/maude/cells.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/cell_shapes.hpp"

namespace krun::maude {
namespace {

using kcore::CellDeclaration;
using kcore::CellId;
using kcore::Pattern;
using kcore::PatternKind;
using kcore::Side;

bool has_fresh(const Pattern& pattern) {
  return kcore::is_fresh(pattern) || std::ranges::any_of(pattern.children, has_fresh);
}

bool uses_counter(const kcore::Rewrite& rewrite) {
  return std::ranges::any_of(rewrite.slots, [](const auto& slot) { return slot.right && has_fresh(*slot.right); });
}

class Gathering {
 public:
  Gathering(const kcore::Definition& definition, const kcore::Layout& layout, const kcore::Rewrite& rewrite)
      : cells_(definition.configuration.cells), layout_(layout), rewrite_(rewrite) {}

  CellId innermost_holder() const {
    CellId holder = rewrite_.level == 0 ? CellId::None : layout_.levels[rewrite_.level - 1];
    if (rewrite_.removes_focus) {
      holder = cells_[holder].parent;
    } else if (std::ranges::any_of(rewrite_.slots,
                                   [&](const auto& s) { return layout_.slots[s.slot].level == rewrite_.level; })) {
      holder = CellId::None;
    }
    for (const kcore::SlotRewrite& part : rewrite_.slots) {
      const kcore::Slot& slot = layout_.slots[part.slot];
      const CellId cell = slot.holds_instances ? cells_[slot.cell].parent : slot.cell;
      if (holder == CellId::None) holder = cell;
      while (!holds(holder, cell)) holder = cells_[holder].parent;
    }
    return holder;
  }

  Pattern cell(CellId id, Side side) const {
    const CellDeclaration& declared = cells_[id];
    std::vector<Pattern> arguments;
    if (declared.is_leaf()) arguments.push_back(slot(layout_.cells[id].content, side));
    for (const CellId inner : declared.children) arguments.push_back(child(inner, side));
    return kcore::cell_term(declared, std::move(arguments), rewrite_.origin.span);
  }

 private:
  bool holds(CellId outer, CellId inner) const {
    while (inner != outer && inner != CellId::None) inner = cells_[inner].parent;
    return inner == outer;
  }

  bool is_mentioned(CellId id) const {
    return (rewrite_.level > 0 && holds(id, layout_.levels[rewrite_.level - 1])) ||
           std::ranges::any_of(rewrite_.slots, [&](const auto& s) { return holds(id, layout_.slots[s.slot].cell); });
  }

  Pattern slot(kcore::SlotId id, Side side) const {
    const auto found = std::ranges::find(rewrite_.slots, id, &kcore::SlotRewrite::slot);
    const kcore::Slot& declared = layout_.slots[id];
    if (found == rewrite_.slots.end()) return Pattern::variable("@" + cells_[declared.cell].name + "s", declared.sort);
    return side == Side::Right && found->right ? *found->right : found->left;
  }

  Pattern child(CellId id, Side side) const {
    const CellDeclaration& declared = cells_[id];
    if (declared.multiplicity == kcore::Multiplicity::One) {
      return is_mentioned(id) ? cell(id, side) : Pattern::variable("@@" + declared.name, declared.sort);
    }
    Pattern others = slot(layout_.cells[id].instances, side);
    const size_t level = std::ranges::find(layout_.levels, id) - layout_.levels.begin();
    if (level >= rewrite_.level) return others;
    const bool is_gone = side == Side::Right && rewrite_.removes_focus && level + 1 == rewrite_.level;
    if (!kcore::is_repeated(declared)) return is_gone ? kcore::empty_computation() : cell(id, side);
    if (is_gone) return others;
    Pattern focus = Pattern::make(PatternKind::Element, others.sort, kcore::patterns(cell(id, side)));
    return kcore::instances_of(declared, kcore::patterns(std::move(focus), std::move(others)), {});
  }

  const kcore::Table<CellId, CellDeclaration>& cells_;
  const kcore::Layout& layout_;
  const kcore::Rewrite& rewrite_;
};

// Maude builds again even what a rule only reads.
void write_back_what_is_read(kcore::Rewrite& rewrite) {
  kcore::Namer namer;
  const auto skip_names_of = [&](const Pattern& pattern) {
    for_each_variable(pattern, [&](const Pattern& variable) { namer.skip(variable.name); });
  };
  for (const kcore::SlotRewrite& slot : rewrite.slots) {
    skip_names_of(slot.left);
    if (slot.right) skip_names_of(*slot.right);
  }
  if (rewrite.condition) skip_names_of(*rewrite.condition);
  for (kcore::SlotRewrite& slot : rewrite.slots) {
    if (slot.right) continue;
    namer.name_what_is_kept(slot.left);
    slot.right = kcore::right_side(slot.left);
  }
}

}  // namespace

Statement rewrite_of_cells(const kcore::Definition& definition, const kcore::RuleSet& rules, kcore::Rewrite rewrite) {
  write_back_what_is_read(rewrite);
  const Gathering gathering(definition, rules.layout, rewrite);
  const bool counts = uses_counter(rewrite);
  CellId holder = gathering.innermost_holder();
  if (counts || holder == CellId::None) holder = definition.configuration.top;
  Statement statement{.left = gathering.cell(holder, Side::Left),
                      .right = gathering.cell(holder, Side::Right),
                      .condition = rewrite.condition};
  if (counts) {
    statement.left = verbatim("counted", kcore::patterns(std::move(statement.left), verbatim("Fresh:Int")));
    statement.right = with_counter(rules, std::move(statement.right), "Fresh:Int");
  }
  return statement;
}

bool takes_fresh_values(const kcore::RuleSet& rules) {
  return has_fresh(rules.initial) ||
         std::ranges::any_of(rules.rewrites, [](const kcore::Rewrite& rewrite) { return uses_counter(rewrite); });
}

Pattern with_counter(const kcore::RuleSet& rules, Pattern top, const std::string& first) {
  kcore::Substitution values;
  for_each_variable(top, [&](const Pattern& variable) {
    if (!kcore::is_fresh(variable) || values.contains(variable.name)) return;
    Pattern value = verbatim(values.empty() ? "# " + first : fmt::format("# ({} + {})", first, values.size()));
    if (variable.sort != kcore::SortId::Int) {
      value = Pattern::apply(rules.fresh_generators.at(variable.sort), variable.sort, {value}, variable.span);
    }
    values.emplace(variable.name, std::move(value));
  });
  substitute(top, values);
  return verbatim("counted", kcore::patterns(std::move(top), verbatim(fmt::format("{} + {}", first, values.size()))));
}

}  // namespace krun::maude
