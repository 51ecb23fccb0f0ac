#include "krun/tools/trace/configuration_view.hpp"

#include <algorithm>
#include <unordered_map>

#include "kcore/model/cells.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"
#include "krun/tools/explain/computations.hpp"

namespace krun {
namespace {

using kcore::SortId;
using kcore::Term;

bool is_keyed(Form form) { return form == Form::Map || form == Form::Set; }
bool is_table(const Term& term) { return kcore::is_map(term) || kcore::is_set(term); }
const Term& key_of(const Item& item) { return item.key ? item.key : item.value; }
bool comes_before(const Item& a, const Item& b) { return kcore::compare(key_of(a), key_of(b)) < 0; }
bool operator==(const Item& a, const Item& b) { return a.key == b.key && a.value == b.value; }

Item entry(Form form, const Term& key, const Term& value) {
  return form == Form::Map ? Item{key, value} : Item{{}, key};
}

std::vector<Item> as_items(const std::vector<Term>& terms) {
  std::vector<Item> items;
  items.reserve(terms.size());
  for (const Term& term : terms) items.push_back({{}, term});
  return items;
}

std::vector<Item> items_of(Form form, const Term& content) {
  if (form == Form::Computation) return as_items(kcore::sequence_items(content));
  if (form == Form::List && kcore::is_list(content)) return as_items(kcore::list_items(content));
  if (!is_keyed(form) || !is_table(content)) return {{{}, content}};
  std::vector<Item> items;
  for (const auto& [key, value] : kcore::map_entries(content)) items.push_back(entry(form, key, value));
  std::sort(items.begin(), items.end(), comes_before);
  return items;
}

// Whether both sides of the rule end in the same rest of a List.
bool keeps_end(const kcore::SlotRewrite* rule) {
  const auto last_of = [](const kcore::Pattern& side) -> const kcore::Pattern& {
    return side.is(kcore::PatternKind::List) && !side.children.empty() ? side.children.back() : side;
  };
  return rule != nullptr && rule->right && last_of(rule->left).is(kcore::PatternKind::Variable) &&
         last_of(rule->left).name == last_of(*rule->right).name;
}

// A rule most often leaves the rest of <k> alone, and that tells more than an empty cell that both have.
size_t likeness(const Term& before, const Term& after) {
  size_t same = 0;
  for (size_t index = 0; index < before.arguments().size(); ++index) {
    const Term& old = before[index];
    const Term& now = after[index];
    if (old == now) {
      ++same;
    } else if (old.is_application() && now.is(old.symbol()) && top_change(old[0], now[0]).has_rest) {
      same += 2;
    }
  }
  return same;
}

}  // namespace

Form form_of(SortId sort) {
  switch (sort) {
    case SortId::K: return Form::Computation;
    case SortId::Map: return Form::Map;
    case SortId::Set: return Form::Set;
    case SortId::List: return Form::List;
    default: return Form::Single;
  }
}

std::vector<Change> ConfigurationView::start(const Term& configuration) {
  add(configuration, 0, Change::Kind::Add);
  return std::exchange(changes_, {});
}

std::vector<Change> ConfigurationView::apply(const kcore::StepEvent& step) {
  boxes_in_focus_.clear();
  apply_below(0, step);
  return std::exchange(changes_, {});
}

std::vector<size_t> ConfigurationView::boxes_of(size_t parent, kcore::CellId cell) const {
  std::vector<size_t> found = boxes_[parent].children;
  std::erase_if(found, [&](size_t box) { return boxes_[box].cell != cell; });
  return found;
}

std::optional<size_t> ConfigurationView::box_in_focus(kcore::CellId cell) const {
  const auto found = std::ranges::find(boxes_in_focus_, cell, [&](size_t box) { return boxes_[box].cell; });
  return found == boxes_in_focus_.end() ? std::nullopt : std::optional(*found);
}

std::optional<size_t> ConfigurationView::position_of_key(size_t box, const Term& key) const {
  const std::vector<Item>& entries = boxes_[box].entries;
  const auto place = std::lower_bound(entries.begin(), entries.end(), Item{{}, key}, comes_before);
  if (place == entries.end() || key_of(*place) != key) return std::nullopt;
  return place - entries.begin();
}

bool ConfigurationView::is_hidden(kcore::CellId cell) const {
  return std::find(hidden_.begin(), hidden_.end(), cell) != hidden_.end();
}

void ConfigurationView::add(const Term& cell, size_t parent, Change::Kind kind) {
  const kcore::CellId id = definition_.signature[cell.symbol()].cell;
  if (is_hidden(id) && !boxes_.empty()) return;
  const kcore::CellDeclaration& declaration = definition_.configuration.cells[id];
  const size_t box = boxes_.size();
  boxes_.push_back({id, parent, ++instances_[index_of(id)], form_of(declaration.content_sort)});
  if (declaration.multiplicity != kcore::Multiplicity::One) boxes_[box].instance = cell;
  if (box != 0) boxes_[parent].children.push_back(box);
  changes_.push_back({kind, box});
  if (!declaration.is_leaf()) {
    for (const Term& child : child_cells(definition_, cell)) add(child, box, Change::Kind::AddInside);
    return;
  }
  boxes_[box].content = cell[0];
  changes_.back().added = items_of(boxes_[box].form, cell[0]);
  if (is_keyed(boxes_[box].form)) boxes_[box].entries = changes_.back().added;
}

void ConfigurationView::remove(size_t box) {
  std::erase(boxes_[boxes_[box].parent].children, box);
  boxes_[box].instance = {};
  changes_.push_back({Change::Kind::Remove, box});
}

// For a box whose cells the machine holds in slots.
void ConfigurationView::apply_below(size_t box, const kcore::StepEvent& step) {
  const kcore::CellId cell = boxes_[box].cell;
  boxes_in_focus_.push_back(box);
  if (const auto* change = step.change_of(layout_.cells[cell].content))
    update_leaf(box, change->after, keeps_end(find_slot(rules_.rewrites[step.rewrite].slots, change->slot)));
  for (const kcore::CellId child : definition_.configuration.cells[cell].children) {
    if (is_hidden(child)) continue;
    if (definition_.configuration.cells[child].multiplicity == kcore::Multiplicity::One) {
      apply_below(boxes_of(box, child).at(0), step);
    } else {
      apply_to_instances(box, child, step);
    }
  }
}

// The instance in focus has slots of its own, and the others share one.
void ConfigurationView::apply_to_instances(size_t parent, kcore::CellId cell, const kcore::StepEvent& step) {
  const auto level = static_cast<size_t>(std::ranges::find(layout_.levels, cell) - layout_.levels.begin());
  const auto* change = step.change_of(layout_.cells[cell].instances);
  if (level >= step.focus.size() && change == nullptr) return;

  std::vector<size_t> others = boxes_of(parent, cell);
  if (level < step.focus.size()) {
    const kcore::StepEvent::Instance& acting = step.focus[level];
    auto focus =
        std::ranges::find_if(others, [&](size_t box) { return are_equal(boxes_[box].instance, acting.before); });
    // Input can arrive in a cell of the instance between two steps.
    if (focus == others.end()) {
      focus = std::ranges::max_element(others, {},
                                       [&](size_t box) { return likeness(boxes_[box].instance, acting.before); });
    }
    const size_t box = *focus;
    others.erase(focus);
    boxes_[box].instance = acting.after;
    acting.after ? apply_below(box, step) : remove(box);
  }
  if (change == nullptr) return;
  const kcore::Multiplicity multiplicity = definition_.configuration.cells[cell].multiplicity;
  update_instances(parent, cell, std::move(others), instances_in(change->after, multiplicity));
}

// For a box inside a collection, which the machine holds as one term.
void ConfigurationView::update_box(size_t box, const Term& cell) {
  const kcore::CellDeclaration& declaration = definition_.configuration.cells[boxes_[box].cell];
  if (declaration.multiplicity != kcore::Multiplicity::One) boxes_[box].instance = cell;
  if (declaration.is_leaf()) return update_leaf(box, cell[0]);
  for (size_t index = 0; index < declaration.children.size(); ++index) {
    const kcore::CellId child = declaration.children[index];
    if (is_hidden(child)) continue;
    const kcore::Multiplicity multiplicity = definition_.configuration.cells[child].multiplicity;
    if (multiplicity == kcore::Multiplicity::One) {
      update_box(boxes_of(box, child).at(0), cell[index]);
    } else {
      update_instances(box, child, boxes_of(box, child), instances_in(cell[index], multiplicity));
    }
  }
}

// An instance that has changed is known by its key, or else by being the most alike.
void ConfigurationView::update_instances(size_t parent, kcore::CellId cell, std::vector<size_t> old,
                                         std::vector<Term> instances) {
  std::vector<Term> changed;
  changed.reserve(old.size());
  for (const size_t box : old) changed.push_back(boxes_[box].instance);
  remove_common(changed, instances);

  const bool has_key = definition_.configuration.cells[cell].multiplicity == kcore::Multiplicity::Map;
  for (const Term& before : changed) {
    const auto found = std::ranges::find_if(old, [&](size_t box) { return are_equal(boxes_[box].instance, before); });
    const size_t box = *found;
    old.erase(found);
    const auto after =
        has_key ? std::ranges::find_if(instances, [&](const Term& now) { return now[0] == before[0]; })
                : std::ranges::max_element(instances, {}, [&](const Term& now) { return likeness(before, now); });
    if (after == instances.end()) {
      remove(box);
    } else {
      update_box(box, *after);
      instances.erase(after);
    }
  }
  for (const Term& instance : instances) add(instance, parent, Change::Kind::Add);
}

void ConfigurationView::update_leaf(size_t box, const Term& content, bool keeps_end) {
  const Term old = std::exchange(boxes_[box].content, content);
  if (old.word() == content.word()) return;
  const Form form = boxes_[box].form;
  if (form == Form::Computation) {
    const TopChange change = top_change(old, content);
    if (change.removed.empty() && change.added.empty()) return;
    changes_.push_back({.box = box,
                        .removed = as_items(change.removed),
                        .added = as_items(change.added),
                        .more_after = change.has_rest});
  } else if (is_keyed(form) && is_table(old) && is_table(content)) {
    update_entries(box, content);
  } else {
    if (is_keyed(form)) boxes_[box].entries = items_of(form, content);
    update_row(box, items_of(form, old), items_of(form, content), keeps_end);
  }
}

void ConfigurationView::update_entries(size_t box, const Term& map) {
  const Form form = boxes_[box].form;
  std::vector<Item>& entries = boxes_[box].entries;
  const auto splice = [&](size_t position, std::vector<Item> removed, std::vector<Item> added) {
    const bool has_others = kcore::map_size(map) > added.size();
    changes_.push_back(
        {Change::Kind::Splice, box, position, std::move(removed), std::move(added), has_others, has_others});
  };
  size_t kept = 0;
  for (Item& old : entries) {
    const Term* value = kcore::map_find(map, key_of(old));
    if (value == nullptr) {
      splice(kept, {old}, {});
      continue;
    }
    const Item now = entry(form, key_of(old), *value);
    if (now.value != old.value) splice(kept, {old}, {now});
    entries[kept++] = now;
  }
  entries.resize(kept);
  if (kept == kcore::map_size(map)) return;
  for (const auto& [key, value] : kcore::map_entries(map)) {
    const Item item = entry(form, key, value);
    const auto place = std::lower_bound(entries.begin(), entries.end(), item, comes_before);
    if (place != entries.end() && key_of(*place) == key) continue;
    splice(place - entries.begin(), {}, {item});
    entries.insert(place, item);
  }
}

void ConfigurationView::update_row(size_t box, std::vector<Item> before, std::vector<Item> after, bool keeps_end) {
  const auto same = [](const Item& a, const Item& b) { return a == b; };
  auto front = std::mismatch(before.begin(), before.end(), after.begin(), after.end(), same).first - before.begin();
  auto back = std::mismatch(before.rbegin(), before.rend(), after.rbegin(), after.rend(), same).first - before.rbegin();
  // Among equal items, only the rule can tell at which end the change was.
  const auto shorter = static_cast<ptrdiff_t>(std::min(before.size(), after.size()));
  if (keeps_end) front = std::min(front, shorter - back);
  back = std::min(back, shorter - front);
  if (before.size() == after.size() && front + back == shorter) return;
  changes_.push_back({.box = box,
                      .position = static_cast<size_t>(front),
                      .removed = {before.begin() + front, before.end() - back},
                      .added = {after.begin() + front, after.end() - back},
                      .more_before = front > 0,
                      .more_after = back > 0});
}

}  // namespace krun
