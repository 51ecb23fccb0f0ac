#include "krun/tools/trace/matched_items.hpp"

#include <algorithm>

#include "kcore/term/list.hpp"

namespace krun {
namespace {

using kcore::Pattern;
using kcore::PatternKind;

// An item whose key is not known is looked for only among so many.
constexpr size_t kMostItemsTried = 64;

bool is_element(const Pattern& part) { return part.is(PatternKind::Element); }
bool is_rest(const Pattern& item) { return item.is(PatternKind::Variable) && item.sort == kcore::SortId::K; }

class MatchFinder {
 public:
  MatchFinder(const Language& language, const ConfigurationView& view, const kcore::StepEvent& step,
              const std::vector<Change>& changes)
      : language_(language), view_(view), step_(step), changes_(changes) {}

  std::vector<MatchedItem> find() {
    for (const kcore::SlotRewrite& part : language_.rules.rewrites[step_.rewrite].slots) {
      const kcore::Slot& slot = language_.rules.layout.slots[part.slot];
      if (slot.cell == kcore::CellId::None) continue;
      const kcore::CellId parent = language_.definition->configuration.cells[slot.cell].parent;
      const std::optional<size_t> box = view_.box_in_focus(slot.holds_instances ? parent : slot.cell);
      if (!box) continue;
      slot.holds_instances ? in_instances(part.left, view_.boxes_of(*box, slot.cell)) : in_leaf(part.left, *box);
    }
    return std::move(found_);
  }

 private:
  void in_leaf(const Pattern& pattern, size_t box) {
    const auto change = std::ranges::find(changes_, box, &Change::box);
    const bool is_changed = change != changes_.end();
    const Form form = view_[box].form;
    if (pattern.is(PatternKind::Variable) && (form != Form::Computation || is_rest(pattern))) {
      if (!is_changed && step_.bindings.contains(pattern.name)) found_.push_back({box});
    } else if (form == Form::Computation) {
      in_computation(pattern, box, is_changed ? *change : Change{});
    } else if (form == Form::Map || form == Form::Set) {
      in_table(pattern, box);
    } else if (!is_changed) {
      form == Form::List ? in_list(pattern, box) : add(box, 0);
    }
  }

  void in_computation(const Pattern& pattern, size_t box, const Change& change) {
    size_t matched = 1;
    if (pattern.is(PatternKind::Sequence))
      matched = pattern.children.size() - (!pattern.children.empty() && is_rest(pattern.children.back()) ? 1 : 0);
    for (size_t item = change.removed.size(); item < matched; ++item)
      add(box, item - change.removed.size() + change.added.size());
  }

  void in_list(const Pattern& pattern, size_t box) {
    if (!pattern.is(PatternKind::List) || !kcore::is_list(view_[box].content)) return;
    const size_t size = kcore::list_size(view_[box].content);
    size_t skipped = 0;
    for (size_t index = 0; index < pattern.children.size(); ++index) {
      if (is_element(pattern.children[index])) {
        add(box, index + skipped);
      } else {
        skipped = size - pattern.children.size();
      }
    }
  }

  void in_table(const Pattern& pattern, size_t box) {
    const std::vector<Item>& entries = view_[box].entries;
    for (const Pattern& element : pattern.children) {
      if (!is_element(element)) continue;
      if (const kcore::Term key = known_value(element.children[0])) {
        if (const std::optional<size_t> position = view_.position_of_key(box, key)) add(box, *position);
        continue;
      }
      const auto fits_entry = [&](size_t index) {
        const Item& entry = entries[index];
        return fits(element.children.back(), entry.value) && (!entry.key || fits(element.children[0], entry.key));
      };
      if (const std::optional<size_t> position = only_fitting(entries.size(), fits_entry)) add(box, *position);
    }
  }

  void in_instances(const Pattern& pattern, const std::vector<size_t>& boxes) {
    for (const Pattern& element : pattern.children) {
      if (!is_element(element)) continue;
      const auto fits_box = [&](size_t index) { return fits(element.children.back(), view_[boxes[index]].instance); };
      if (const std::optional<size_t> index = only_fitting(boxes.size(), fits_box)) found_.push_back({boxes[*index]});
    }
  }

  static std::optional<size_t> only_fitting(size_t count, const std::function<bool(size_t)>& is_fitting) {
    std::optional<size_t> found;
    for (size_t index = 0; index < count && count <= kMostItemsTried; ++index) {
      if (!is_fitting(index)) continue;
      if (found) return std::nullopt;
      found = index;
    }
    return found;
  }

  // No term if it would have to be computed.
  kcore::Term known_value(const Pattern& pattern) const {
    if (!pattern.is(PatternKind::Variable)) return pattern.value;
    const auto binding = step_.bindings.find(pattern.name);
    return binding == step_.bindings.end() ? kcore::Term() : binding->second;
  }

  bool fits(const Pattern& pattern, const kcore::Term& term) const {
    const kcore::reference::Problem problem{
        .subjects = {{&pattern, term}},
        .given = step_.bindings,
        .evaluate = [](const Pattern&, const kcore::reference::Bindings&) { return kcore::reference::Evaluation{}; },
        .max_choices = kMostItemsTried};
    return !match(language_.definition->signature, problem).miss;
  }

  void add(size_t box, size_t position) { found_.push_back({box, static_cast<int>(position)}); }

  const Language& language_;
  const ConfigurationView& view_;
  const kcore::StepEvent& step_;
  const std::vector<Change>& changes_;
  std::vector<MatchedItem> found_;
};

}  // namespace

std::vector<MatchedItem> matched_items(const Language& language, const ConfigurationView& view,
                                       const kcore::StepEvent& step, const std::vector<Change>& changes) {
  return MatchFinder(language, view, step, changes).find();
}

}  // namespace krun
