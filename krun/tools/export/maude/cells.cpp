#include "krun/tools/export/maude/cells.hpp"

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
    const kcore::SlotRewrite* found = find_slot(rewrite_.slots, id);
    const kcore::Slot& declared = layout_.slots[id];
    if (found == nullptr) return Pattern::variable("@" + cells_[declared.cell].name + "s", declared.sort);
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

// Maude builds again even what a rule only reads, and a guard builds all that it matches.
void name_what_is_built_again(kcore::Rewrite& rewrite, bool is_guarded) {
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
    if (is_guarded || !slot.right) namer.name_what_is_kept(slot.left);
    if (!slot.right) slot.right = kcore::right_side(slot.left);
  }
}

// A guard takes the top cell's fragment, since the cell itself would set off the equation that is being tried.
Pattern guard_call(const kcore::Configuration& configuration, const std::string& guard, Pattern top) {
  top.symbol = configuration.cells[configuration.top].fragment;
  return verbatim(guard, kcore::patterns(std::move(top)));
}

}  // namespace

Statement rewrite_of_cells(const kcore::Definition& definition, const kcore::RuleSet& rules, kcore::Rewrite rewrite,
                           const std::string& guard) {
  const bool is_guarded = !guard.empty();
  name_what_is_built_again(rewrite, is_guarded);
  const Gathering gathering(definition, rules.layout, rewrite);
  const bool counts = uses_counter(rewrite);
  CellId holder = gathering.innermost_holder();
  if (counts || is_guarded || holder == CellId::None) holder = definition.configuration.top;
  Statement statement{.left = gathering.cell(holder, Side::Left),
                      .right = gathering.cell(holder, Side::Right),
                      .condition = rewrite.condition};
  if (is_guarded) statement.guard = guard_call(definition.configuration, guard, kcore::right_side(statement.left));
  if (counts) {
    const Pattern counter = Pattern::variable("@fresh", kcore::SortId::Int);
    statement.left = verbatim("counted", kcore::patterns(std::move(statement.left), counter));
    statement.right = with_counter(rules, std::move(statement.right), counter);
  }
  return statement;
}

Statement veto_by(const kcore::Definition& definition, const kcore::RuleSet& rules, const kcore::Rewrite& rewrite,
                  const std::string& guard) {
  Pattern top = Gathering(definition, rules.layout, rewrite).cell(definition.configuration.top, Side::Left);
  return {.left = guard_call(definition.configuration, guard, std::move(top)),
          .right = kcore::truth(false),
          .condition = rewrite.condition};
}

bool takes_fresh_values(const kcore::RuleSet& rules) {
  return has_fresh(rules.initial) ||
         std::ranges::any_of(rules.rewrites, [](const kcore::Rewrite& rewrite) { return uses_counter(rewrite); });
}

Pattern with_counter(const kcore::RuleSet& rules, Pattern top, const Pattern& first) {
  kcore::Substitution values;
  const auto next = [&] {
    return values.empty() ? first : verbatim("#after", kcore::patterns(first, verbatim(std::to_string(values.size()))));
  };
  for_each_variable(top, [&](const Pattern& variable) {
    if (!kcore::is_fresh(variable) || values.contains(variable.name)) return;
    Pattern value = next();
    if (variable.sort != kcore::SortId::Int) {
      value = Pattern::apply(rules.fresh_generators.at(variable.sort), variable.sort, {value}, variable.span);
    }
    values.emplace(variable.name, std::move(value));
  });
  substitute(top, values);
  return verbatim("counted", kcore::patterns(std::move(top), next()));
}

}  // namespace krun::maude
