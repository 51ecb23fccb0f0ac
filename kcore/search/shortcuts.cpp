#include "kcore/search/shortcuts.hpp"

#include <algorithm>

#include "kcore/builtins/hook.hpp"
#include "kcore/lower/plain_rule.hpp"
#include "kcore/model/pattern_tools.hpp"
#include "kcore/reference/overlap.hpp"

namespace kcore {
namespace {

// What a rule asks of one innermost instance, by leaf cell.
using View = std::map<CellId, const Pattern*>;

class Privacy {
 public:
  Privacy(const Definition& definition, const RuleSet& rules)
      : definition_(definition), rules_(rules), layout_(rules.layout), depth_(layout_.levels.size()) {}

  std::vector<Reach> run() {
    std::vector<Reach> reach(rules_.rewrites.size(), depth_ == 0 ? Reach::Private : Reach::Shared);
    if (depth_ == 0 || functions_share_state()) return reach;
    int best = INT32_MAX;
    for (const Rewrite& rule : rules_.rewrites) best = std::min(best, rule.priority);
    for (const Rewrite& rule : rules_.rewrites) {
      if (!is_local(rule) && !note_views(rule)) return reach;
    }
    for (size_t i = 0; i < reach.size(); ++i) {
      const Rewrite& rule = rules_.rewrites[i];
      if (rule.priority != best || !is_local(rule)) continue;
      const View own = focus_of(rule);
      const auto is_excluded = [&](const View& other) { return exclude(own, other); };
      reach[i] = std::ranges::all_of(shared_views_, is_excluded) ? Reach::Private : Reach::Local;
    }
    return reach;
  }

 private:
  bool has_effect(const Pattern& pattern) const {
    bool found = false;
    for_each_node(pattern, [&](const Pattern& node) {
      const Hook* hook = node.is(PatternKind::Apply) ? hook_of(definition_.signature, rules_, node.symbol) : nullptr;
      found |= is_fresh(node) || (hook != nullptr && (hook->flags & Hook::kImpure) != 0);
    });
    return found;
  }

  bool functions_share_state() const {
    return std::ranges::any_of(rules_.equations, [this](const Equation& equation) {
      return !equation.reads.empty() || has_effect(equation.right) ||
             (equation.condition && has_effect(*equation.condition));
    });
  }

  bool is_local(const Rewrite& rule) const {
    if (rule.level != depth_ || rule.removes_focus || (rule.condition && has_effect(*rule.condition))) return false;
    return std::ranges::all_of(rule.slots, [this](const SlotRewrite& part) {
      const Slot& slot = layout_.slots[part.slot];
      return slot.level == depth_ && definition_.configuration.cells[slot.cell].stream == Stream::None &&
             !(part.right && has_effect(*part.right));
    });
  }

  View focus_of(const Rewrite& rule) const {
    View view;
    for (const SlotRewrite& part : rule.slots) {
      const Slot& slot = layout_.slots[part.slot];
      if (slot.level == depth_ && !slot.holds_instances) view.emplace(slot.cell, &part.left);
    }
    return view;
  }

  // False if the rule looks at instances without saying which.
  bool note_views(const Rewrite& rule) {
    if (rule.level == depth_) shared_views_.push_back(focus_of(rule));
    return std::ranges::all_of(rule.slots, [&](const SlotRewrite& part) {
      const Slot& slot = layout_.slots[part.slot];
      return !slot.holds_instances || std::ranges::count(layout_.levels, slot.cell) == 0 ||
             note_instances(part.left, rule, part);
    });
  }

  bool note_instances(const Pattern& pattern, const Rewrite& rule, const SlotRewrite& part) {
    if (pattern.is(PatternKind::Variable)) return is_anonymous(pattern) || !is_used_elsewhere(pattern, rule, part);
    if (pattern.is(PatternKind::Element)) return note_instances(pattern.children.back(), rule, part);
    if (const CellId cell = cell_of(pattern); cell == layout_.levels.back()) {
      note_leaves(pattern, shared_views_.emplace_back());
      return true;
    } else if (cell != CellId::None && definition_.configuration.cells[cell].is_leaf()) {
      return true;
    }
    return std::ranges::all_of(pattern.children,
                               [&](const Pattern& child) { return note_instances(child, rule, part); });
  }

  void note_leaves(const Pattern& pattern, View& view) const {
    const CellId cell = cell_of(pattern);
    if (cell == CellId::None) return;
    if (definition_.configuration.cells[cell].is_leaf()) {
      view.emplace(cell, pattern.children.data());
      return;
    }
    for (const Pattern& child : pattern.children) note_leaves(child, view);
  }

  CellId cell_of(const Pattern& pattern) const {
    return pattern.is(PatternKind::Apply) ? definition_.signature[pattern.symbol].cell : CellId::None;
  }

  // Other than by being put back where it was.
  static bool is_used_elsewhere(const Pattern& variable, const Rewrite& rule, const SlotRewrite& home) {
    const size_t uses = occurrences(rule, variable.name);
    const bool is_frame = is_generated_name(variable.name) && home.right && occurrences(*home.right, variable.name) > 0;
    return uses > (is_frame ? 2 : 1);
  }

  bool exclude(const View& a, const View& b) const {
    return std::ranges::any_of(a, [&](const auto& entry) {
      const auto other = b.find(entry.first);
      return other != b.end() && !may_overlap(definition_.signature, *entry.second, *other->second);
    });
  }

  const Definition& definition_;
  const RuleSet& rules_;
  const Layout& layout_;
  size_t depth_;
  std::vector<View> shared_views_;
};

}  // namespace

std::vector<Reach> find_reach_of_rewrites(const Definition& definition, const RuleSet& rules) {
  return Privacy(definition, rules).run();
}

}  // namespace kcore
