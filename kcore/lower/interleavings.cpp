#include "kcore/lower/interleavings.hpp"

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"

namespace kcore {
namespace {

Pattern unheated(SymbolId unheat, Pattern computation) {
  const Span span = computation.span;
  return Pattern::apply(unheat, SortId::K, patterns(std::move(computation)), span);
}

// The inverse of a heating rule, where that rule could be applied again. Nothing if it looks at other cells.
std::optional<Equation> inverse_of(const Rewrite& heating, const RuleSet& rules, SymbolId unheat) {
  if (heating.origin.kind != Origin::Kind::Heating || heating.slots.size() != 1) return std::nullopt;
  const SlotRewrite& k = heating.slots[0];
  if (!k.right || k.right->children.size() != 3 || !k.left.is(PatternKind::Sequence)) return std::nullopt;
  const auto freezer = rules.freezers.find(k.right->children[1].symbol);
  if (freezer == rules.freezers.end() || contains(*k.right, PatternKind::Project)) return std::nullopt;
  Pattern heated = *k.right;
  for_each_variable(heated, [&](Pattern& variable) {
    for_each_variable(k.left, [&](const Pattern& matched) {
      if (matched.name == variable.name && matched.excluded != SortId::None) variable.excluded = matched.excluded;
    });
  });
  Pattern whole = k.left;
  for_each_node(whole, [](Pattern& node) {
    while (node.is(PatternKind::As)) replace_by_child(node, 1);
  });
  return Equation{.symbol = unheat,
                  .arguments = {std::move(heated)},
                  .condition = heating.condition,
                  .right = unheated(unheat, std::move(whole)),
                  .origin = {.kind = Origin::Kind::Generated, .span = heating.origin.span}};
}

// A rule about two threads has the second among the instances of a slot.
void unheat_other_threads(SlotRewrite& part, SymbolId k_cell, SymbolId unheat) {
  if (!part.right) return;
  for_each_node(*part.right, [&](Pattern& cell) {
    if (cell.symbol != k_cell) return;
    bool is_kept = false;
    for_each_node(part.left, [&](const Pattern& before) { is_kept |= are_one_term(before, cell); });
    if (!is_kept) cell.children[0] = unheated(unheat, std::move(cell.children[0]));
  });
}

}  // namespace

void interleave_operands(Definition& definition, RuleSet& rules) {
  const Layout& layout = rules.layout;
  if (layout.k == SlotId::None) return;
  const SymbolId k_cell = definition.configuration.cells[layout.slots[layout.k].cell].symbol;
  const SymbolId unheat = definition.signature.add_symbol(
      {.label = "#unheat", .sort = SortId::K, .arguments = {SortId::K}, .kind = SymbolKind::Function});
  for (Rewrite& rule : rules.rewrites) {
    if (std::optional<Equation> inverse = inverse_of(rule, rules, unheat))
      rules.equations.push_back(std::move(*inverse));
    if (rule.origin.kind == Origin::Kind::Heating) continue;
    for (SlotRewrite& part : rule.slots) {
      if (part.slot == layout.k && part.right) part.right = unheated(unheat, std::move(*part.right));
      if (layout.slots[part.slot].holds_instances) unheat_other_threads(part, k_cell, unheat);
    }
  }
  const Pattern any = Pattern::variable("Rest", SortId::K);
  rules.equations.push_back({.symbol = unheat,
                             .arguments = {any},
                             .right = any,
                             .priority = kOwisePriority,
                             .origin = {.kind = Origin::Kind::Generated}});
}

}  // namespace kcore
