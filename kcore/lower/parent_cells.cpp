#include "kcore/lower/parent_cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "kcore/lower/cell_groups.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {
namespace {

using Items = std::vector<Pattern>;

CellId common_ancestor(const Vocabulary& vocabulary, CellId a, CellId b) {
  if (a == CellId::None) return b;
  while (a != b && vocabulary.child_towards(a, b) == CellId::None) a = vocabulary[a].parent;
  return a;
}

// The cell that an item belongs in; CellId::None if it fits anywhere.
CellId home_of(const Vocabulary& vocabulary, const Pattern& item) {
  CellId home = CellId::None;
  visit_item(item, [&](const Pattern& part, Side) {
    const CellId cell = cell_of_item(vocabulary, part);
    if (cell == CellId::None) return;
    if (vocabulary[cell].parent == CellId::None) {
      throw Error(part.span, fmt::format("<{}> is the outermost cell, so nothing can stand beside it or around it",
                                         vocabulary[cell].name));
    }
    home = common_ancestor(vocabulary, home, vocabulary[cell].parent);
  });
  return home;
}

class Completion {
 public:
  explicit Completion(const Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

  void complete(Pattern& pattern) const {
    if (pattern.is(PatternKind::Cell) && !vocabulary_[pattern.cell].is_leaf()) {
      if (pattern.children.empty()) pattern.children.push_back(empty_computation(pattern.span));
      complete_group(pattern.children[0], pattern.cell);
    } else if (pattern.is(PatternKind::Cells)) {
      flatten_cells(pattern);
      complete_group(pattern, common_parent(vocabulary_, pattern));
    } else {
      for (Pattern& child : pattern.children) complete(child);
    }
  }

 private:
  void complete_group(Pattern& group, CellId parent) const {
    flatten_cells(group);
    if (parent != CellId::None) {
      push_rewrites_into_cells(group.children);
      wrap_deeper_items(group.children, parent);
    }
    for (Pattern& item : group.children) {
      if (item.is(PatternKind::Rewrite)) {
        for (Pattern& side : item.children) complete_group(side, parent);
      } else {
        complete(item);
      }
    }
  }

  // `<a> 1 </a> <b> 2 </b> => <a> 3 </a> <b> 4 </b>` changes the two cells where they are, however far apart.
  void push_rewrites_into_cells(Items& items) const {
    if (std::none_of(items.begin(), items.end(), [](const Pattern& item) { return item.is(PatternKind::Rewrite); })) {
      return;
    }
    Items result;
    for (Pattern& item : items) {
      if (!item.is(PatternKind::Rewrite)) {
        result.push_back(std::move(item));
        continue;
      }
      Items& added = item.children[1].children;
      Items removed;
      for (Pattern& old : item.children[0].children) {
        const auto update = std::find_if(added.begin(), added.end(), [&](const Pattern& p) { return updates(old, p); });
        if (update == added.end()) {
          removed.push_back(std::move(old));
          continue;
        }
        old.children[0] = rewrite(std::move(old.children[0]), std::move(update->children[0]));
        result.push_back(std::move(old));
        added.erase(update);
      }
      item.children[0].children = std::move(removed);
      if (!item.children[0].children.empty() || !added.empty()) result.push_back(std::move(item));
    }
    items = std::move(result);
  }

  bool updates(const Pattern& old, const Pattern& replacement) const {
    if (!old.is(PatternKind::Cell) || !replacement.is(PatternKind::Cell) || old.cell != replacement.cell) return false;
    if (old.children.empty() || replacement.children.empty() || is_repeated(vocabulary_[old.cell])) return false;
    // The dots of a new parent cell stand for the declared contents, not for the old ones.
    if (!vocabulary_[old.cell].is_leaf() && (old.open_left || old.open_right)) return false;
    return old.open_left == replacement.open_left && old.open_right == replacement.open_right;
  }

  // The child of `parent` that an item lies strictly inside, if any.
  CellId wrapper_of(const Pattern& item, CellId parent) const {
    const CellId home = home_of(vocabulary_, item);
    if (home == CellId::None || home == parent) return CellId::None;
    const CellId wrapper = vocabulary_.child_towards(parent, home);
    if (wrapper != CellId::None) return wrapper;
    const Pattern* stray = &item;
    visit_item(item, [&](const Pattern& part, Side) {
      const CellId cell = cell_of_item(vocabulary_, part);
      if (cell != CellId::None && vocabulary_.child_towards(parent, cell) == CellId::None) stray = &part;
    });
    throw Error(stray->span,
                fmt::format("the configuration does not have <{}> inside <{}>",
                            vocabulary_[cell_of_item(vocabulary_, *stray)].name, vocabulary_[parent].name));
  }

  // Each new parent takes the place of its first item, so that the rule's first thread stays first. In a List,
  // where the order shows, it follows the instances that are written out, as in K.
  void wrap_deeper_items(Items& items, CellId parent) const {
    std::vector<CellId> wrappers;
    wrappers.reserve(items.size());
    for (const Pattern& item : items) wrappers.push_back(wrapper_of(item, parent));
    Items result;
    Items last;
    std::vector<bool> taken(items.size());
    for (size_t i = 0; i < items.size(); ++i) {
      if (taken[i]) continue;
      if (wrappers[i] == CellId::None) {
        result.push_back(std::move(items[i]));
        continue;
      }
      Items inside;
      for (size_t j = i; j < items.size(); ++j) {
        if (wrappers[j] != wrappers[i]) continue;
        inside.push_back(std::move(items[j]));
        taken[j] = true;
      }
      wrap(std::move(inside), wrappers[i], vocabulary_[wrappers[i]].multiplicity == Multiplicity::List ? last : result);
    }
    for (Pattern& instance : last) {
      // The next pass takes the order from the spans.
      if (!result.empty() && result.back().span.begin > instance.span.begin)
        instance.span = result.back().span.at_end();
      result.push_back(std::move(instance));
    }
    items = std::move(result);
  }

  void wrap(Items inside, CellId wrapper, Items& result) const {
    const auto add = [&](Items content) {
      const Span span = content[0].span;
      Pattern group = Pattern::make(PatternKind::Cells, SortId::Bag, std::move(content), span);
      result.push_back(written_cell(vocabulary_, wrapper, std::move(group), true, span));
    };
    const Pattern* repeated = inside.size() == 1 ? nullptr : first_clash(inside, wrapper);
    if (repeated == nullptr) {
      add(std::move(inside));
      return;
    }
    const CellId cell = cell_of_item(vocabulary_, *repeated);
    const auto is_that_cell = [&](const Pattern& item) { return cell_of_item(vocabulary_, item) == cell; };
    if (!is_repeated(vocabulary_[wrapper])) {
      throw Error(repeated->span, fmt::format("<{}> stands twice in this rule, but the configuration has only one",
                                              vocabulary_[cell].name));
    }
    if (!std::all_of(inside.begin(), inside.end(), is_that_cell)) {
      throw Error(repeated->span,
                  fmt::format("with a second <{0}>, it is not clear which cells share a <{1}>; write each "
                              "<{1}>... ...</{1}> around its own cells",
                              vocabulary_[cell].name, vocabulary_[wrapper].name));
    }
    for (Pattern& item : inside) add(patterns(std::move(item)));
  }

  // The second mention of a cell that one `wrapper` holds only once.
  const Pattern* first_clash(const Items& items, CellId wrapper) const {
    const Pattern* clash = nullptr;
    std::map<CellId, Side> seen;
    for (const Pattern& item : items) {
      visit_item(item, [&](const Pattern& part, Side side) {
        const CellId cell = cell_of_item(vocabulary_, part);
        if (cell == CellId::None || can_repeat_in(cell, wrapper)) return;
        const auto [earlier, is_first] = seen.emplace(cell, side);
        if (is_first) return;
        const bool opposite = side != Side::Both && earlier->second != Side::Both && side != earlier->second;
        if (!opposite && clash == nullptr) clash = &part;
        earlier->second = Side::Both;
      });
    }
    return clash;
  }

  bool can_repeat_in(CellId cell, CellId ancestor) const {
    for (; cell != ancestor; cell = vocabulary_[cell].parent) {
      if (is_repeated(vocabulary_[cell])) return true;
    }
    return false;
  }

  const Vocabulary& vocabulary_;
};

bool is_top_cell(const Vocabulary& vocabulary, const Pattern& body) {
  const Pattern& left = body.is(PatternKind::Rewrite) ? body.children[0] : body;
  return cell_of_item(vocabulary, left) == vocabulary.configuration().top;
}

}  // namespace

void put_in_top_cell(const Vocabulary& vocabulary, Pattern& body) {
  const Span span = body.span;
  if (!is_made_of_cells(vocabulary, body)) {
    if (vocabulary.k_cell() == CellId::None) {
      throw Error(MessageCode::UnknownCell, span,
                  "a rule without cells is about <k>, which the configuration does not have");
    }
    body = written_cell(vocabulary, vocabulary.k_cell(), std::move(body), false, span);
    body.open_right = true;
  }
  if (is_top_cell(vocabulary, body)) return;
  body = written_cell(vocabulary, vocabulary.configuration().top, std::move(body), true, span);
}

void add_parent_cells(const Vocabulary& vocabulary, Pattern& pattern) { Completion(vocabulary).complete(pattern); }

CellId common_parent(const Vocabulary& vocabulary, const Pattern& group) {
  CellId parent = CellId::None;
  for (const Pattern& item : group.children) {
    const CellId home = home_of(vocabulary, item);
    if (home != CellId::None) parent = common_ancestor(vocabulary, parent, home);
  }
  return parent;
}

}  // namespace kcore
