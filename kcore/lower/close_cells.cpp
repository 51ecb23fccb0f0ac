#include "kcore/lower/close_cells.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/cell_groups.hpp"
#include "kcore/lower/cell_shapes.hpp"
#include "kcore/lower/cell_variables.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {
namespace {

// The flat group inside a parent cell or a fragment.
struct Group {
  Pattern& items;
  CellId parent;
  Side side;
  bool open_left = false;
  bool open_right = false;
  bool is_fragment = false;
  Span span;

  bool is_open() const { return open_left || open_right; }
  Side side_of(Side in_group) const { return in_group == Side::Both ? side : in_group; }
};

// What a group says about one child: outside its rewrites, on their left, and on their right.
struct Mentions {
  std::vector<Pattern> kept;
  std::vector<Pattern> removed;
  std::vector<Pattern> added;

  std::vector<Pattern>& on(Side side) { return side == Side::Both ? kept : side == Side::Left ? removed : added; }
  bool rewrites() const { return !removed.empty() || !added.empty(); }
};

// `.K => X`
bool only_adds(const Pattern& computation) {
  const Pattern matched = left_side(computation);
  return matched.is(PatternKind::Sequence) && matched.children.empty();
}

class Closing {
 public:
  Closing(const Vocabulary& vocabulary, CompletedRule& rule)
      : vocabulary_(vocabulary), namer_(rule.namer), variables_(vocabulary, rule) {}

  void close(Pattern& pattern, Side side, SortId place = SortId::K) {
    switch (pattern.kind) {
      case PatternKind::Variable: close_variable(pattern, side); return;
      case PatternKind::Cells: close_fragment(pattern, side, place); return;
      case PatternKind::Cell:
        if (wants_fragment(place, pattern.cell)) {
          flatten_cells(pattern);
          close_fragment(pattern, side, place);
        } else {
          pattern = vocabulary_[pattern.cell].is_leaf() ? close_leaf(pattern, side) : close_parent(pattern, side);
        }
        return;
      case PatternKind::As:
        if (!pattern.children[0].is(PatternKind::Cell)) break;
        close_named_cell(pattern, side);
        return;
      case PatternKind::Apply:
        if (!is_equality(pattern)) break;
        close_equality(pattern, side);
        return;
      default: break;
    }
    for (size_t i = 0; i < pattern.children.size(); ++i) {
      const SortId child_place = pattern.is(PatternKind::Apply) ? vocabulary_.signature()[pattern.symbol].arguments[i]
                                 : pattern.is(PatternKind::Rewrite) ? place
                                                                    : SortId::K;
      close(pattern.children[i], side_of_child(pattern, i, side), child_place);
    }
    if (pattern.is(PatternKind::Apply)) unwrap_key(pattern);
  }

  Substitution named_cells;  // by `#as`
  const CellVariables& variables() const { return variables_; }

 private:
  bool wants_fragment(SortId place, CellId cell) const {
    const CellId parent = vocabulary_[cell].parent;
    return parent != CellId::None && (place == SortId::Bag || vocabulary_.cell_of_fragment_sort(place) == parent);
  }

  bool is_equality(const Pattern& call) const {
    const std::string& hook = vocabulary_.signature()[call.symbol].hook;
    return (hook == "KEQUAL.eq" || hook == "KEQUAL.ne") && call.children.size() == 2;
  }

  // In `Cells ==K .Bag`, only the one side says of which parent the other is a fragment.
  void close_equality(Pattern& call, Side side) {
    const size_t telling = call.children[0].is(PatternKind::Variable) ? 0 : 1;
    close(call.children[telling], side);
    close(call.children[1 - telling], side, call.children[telling].sort);
  }

  // `<id> X </id> in_keys(Accounts)`: the keys of the instances are the contents of their first cells.
  void unwrap_key(Pattern& call) const {
    const std::string& hook = vocabulary_.signature()[call.symbol].hook;
    if (hook != "MAP.in_keys" && hook != "MAP.remove" && !hook.starts_with("MAP.lookup")) return;
    const bool key_is_first = hook == "MAP.in_keys";
    Pattern& key = call.children[key_is_first ? 0 : 1];
    const CellId repeated = variables_.collection_of(call.children[key_is_first ? 1 : 0]);
    if (repeated == CellId::None || vocabulary_[repeated].is_leaf()) return;
    const CellDeclaration& first = vocabulary_[vocabulary_[repeated].children[0]];
    if (key.sort == first.sort) key = argument_of(vocabulary_, first, std::move(key), 0, namer_);
  }

  void close_variable(Pattern& variable, Side side) const {
    if (std::optional<Pattern> term = variables_.as_term(variable, side)) {
      variable = std::move(*term);
    } else if (variable.sort == SortId::Bag) {
      variable.sort = SortId::K;  // no term has that sort
    }
  }

  // The machine has no term for a whole cell, so the name stands for the cell's pattern.
  void close_named_cell(Pattern& as, Side side) {
    const std::string name = as.children[1].name;
    replace_by_child(as, 0);
    close(as, side);
    if (name == "_") return;
    for_each_variable(as, [this](Pattern& left_out) {
      const CellId cell = is_anonymous(left_out) ? vocabulary_.cell_of_sort(left_out.sort) : CellId::None;
      if (cell != CellId::None) left_out = cell_of_variables(vocabulary_, cell, namer_.next(), left_out.span);
    });
    namer_.name_anonymous_variables(as);
    Pattern matched = left_side(as);
    named_cells.emplace(name, right_side(std::move(matched)));
  }

  Pattern close_leaf(Pattern& written, Side side) {
    const CellDeclaration& cell = vocabulary_[written.cell];
    const Span span = written.span;
    const bool is_open = written.open_left || written.open_right;
    const bool only_dots = written.children.empty() ||
                           (written.children[0].is(PatternKind::Cells) && written.children[0].children.empty());
    if (is_open && only_dots) {
      if (side == Side::Right) return declared_cell(vocabulary_, written.cell, namer_);
      return cell_term(cell, patterns(anonymous(cell.content_sort, span)), span);
    }
    Pattern content = written.children.empty() ? empty_computation(span) : std::move(written.children[0]);
    close(content, side, cell.content_sort);
    if (is_open && side != Side::Right) content = with_frame(written, std::move(content));
    return cell_term(cell, patterns(std::move(content)), span);
  }

  // Whether a Map or a Set already has a variable for all its other entries.
  bool has_rest(const Pattern& collection) const {
    const bool is_join = hook_of(vocabulary_.signature(), collection).ends_with(".concat");
    return collection.is(PatternKind::Variable) ||
           (is_join &&
            std::ranges::any_of(collection.children, [this](const Pattern& part) { return has_rest(part); }));
  }

  // Whether the cell starts with one item, and no rule puts a computation there.
  bool holds_one_item(CellId id) const {
    const auto is_item = [](const Pattern& part) { return part.sort != SortId::K; };
    bool holds = id != vocabulary_.k_cell() && vocabulary_[id].initial && is_item(*vocabulary_[id].initial);
    for (const Rule& rule : vocabulary_.definition().rules) {
      for_each_node(rule.body, [&](const Pattern& cell) {
        if (cell.cell != id || cell.children.empty() || !contains(cell, PatternKind::Rewrite)) return;
        holds &= is_item(right_side(cell.children[0])) && !contains(cell, PatternKind::Dot) &&
                 !contains(cell, PatternKind::Sequence);
      });
    }
    return holds;
  }

  Pattern with_frame(const Pattern& written, Pattern content) const {
    const CellDeclaration& cell = vocabulary_[written.cell];
    const SortId sort = cell.content_sort;
    const Pattern frame = anonymous(sort, written.span);
    const bool is_loose = vocabulary_.dialect().loose_cells;
    if (is_loose && sort != SortId::K && sort != SortId::List && has_rest(left_side(content))) return content;
    const bool open_left = written.open_left && !(is_loose && sort == SortId::K && holds_one_item(written.cell));
    Pattern framed = Pattern::make(PatternKind::Sequence, sort, patterns(std::move(content)), written.span);
    if (sort == SortId::Map || sort == SortId::Set) {
      framed.kind = sort == SortId::Map ? PatternKind::Map : PatternKind::Set;
      framed.children.push_back(frame);
      return framed;
    }
    if (sort == SortId::List) {
      framed.kind = PatternKind::List;
    } else if (sort != SortId::K) {
      throw Error(MessageCode::CellContent, written.span,
                  fmt::format("<{}> holds a single {}, so there is no rest for `...` to stand for", cell.name,
                              vocabulary_.signature().name(sort)));
    } else if (open_left && (written.open_right || !only_adds(framed.children[0]))) {
      throw Error(MessageCode::CellContent, written.span,
                  fmt::format("a computation is matched from its start, so `...` can stand only at the "
                              "end of <{}>",
                              cell.name));
    }
    if (open_left) framed.children.insert(framed.children.begin(), frame);
    if (written.open_right) framed.children.push_back(frame);
    return framed;
  }

  Pattern close_parent(Pattern& written, Side side) {
    const Group group{written.children[0], written.cell, side,        written.open_left,
                      written.open_right,  false,        written.span};
    return cell_term(vocabulary_[written.cell], close_children(group), written.span);
  }

  void close_fragment(Pattern& items, Side side, SortId place) {
    CellId parent = fragment_parent(vocabulary_, items);
    if (parent == CellId::None) parent = vocabulary_.cell_of_fragment_sort(place);
    if (parent != CellId::None) {
      const SymbolId symbol = vocabulary_[parent].fragment;
      const Group group{.items = items, .parent = parent, .side = side, .is_fragment = true, .span = items.span};
      items = Pattern::apply(symbol, vocabulary_.signature()[symbol].sort, close_children(group), items.span);
    } else if (items.children.empty()) {
      items = empty_computation(items.span);
    } else if (items.children.size() == 1) {
      replace_by_child(items, 0);
      close(items, side);
    } else {
      throw Error(items.span,
                  "nothing says which cells these variables stand for; give one a sort such as "
                  "ThreadCellFragment");
    }
  }

  std::vector<Pattern> close_children(const Group& group) {
    const std::vector<CellId>& children = vocabulary_[group.parent].children;
    std::vector<Mentions> all(children.size());
    std::vector<std::pair<const Pattern*, Side>> rests;
    for_each_item(group.items, [&](Pattern& item, Side side) {
      const CellId cell = cell_of_item(vocabulary_, item);
      if (cell == CellId::None) {
        if (is_computed_fragment(item, group.parent) && group.side_of(side) == Side::Right) {
          close(item, Side::Right);
        } else if (!item.is(PatternKind::Variable)) {
          throw Error(item.span, fmt::format("<{}> holds other cells, so only cells and variables can stand here",
                                             vocabulary_[group.parent].name));
        }
        rests.emplace_back(&item, side);
        return;
      }
      const size_t index = std::find(children.begin(), children.end(), cell) - children.begin();
      close(item, group.side_of(side));
      all[index].on(side).push_back(element_for(vocabulary_, vocabulary_[cell], std::move(item), namer_));
    });

    std::vector<Pattern> arguments;
    arguments.reserve(children.size());
    for (size_t i = 0; i < children.size(); ++i) {
      const bool repeated = is_repeated(vocabulary_[children[i]]);
      bool has_rest = false;
      for (const auto& [variable, side] : rests) has_rest |= add_share(group, *variable, side, children[i], all[i]);
      arguments.push_back(repeated ? close_repeated(group, children[i], std::move(all[i]), has_rest)
                                   : close_single(group, children[i], std::move(all[i])));
    }
    return arguments;
  }

  bool is_computed_fragment(const Pattern& item, CellId parent) const {
    return !item.is(PatternKind::Variable) && vocabulary_.cell_of_fragment_sort(item.sort) == parent;
  }

  // A ThreadCellMap has only the instances. A fragment may have any child.
  std::optional<Pattern> share_of_computed(const Pattern& fragment, const Group& group, CellId child) {
    const CellDeclaration& parent = vocabulary_[group.parent];
    const SortId whole = vocabulary_.signature()[parent.fragment].sort;
    if (fragment.sort != whole && !is_repeated(vocabulary_[child])) return std::nullopt;
    const bool may_be_absent = group.is_fragment && !is_repeated(vocabulary_[child]);
    const Pattern share =
        Pattern::variable(namer_.next(), may_be_absent ? SortId::K : sort_in_parent(vocabulary_[child]), fragment.span);
    Pattern shape = Pattern::apply(parent.fragment, whole, {}, fragment.span);
    for (const CellId other : parent.children) shape.children.push_back(other == child ? share : anonymous(SortId::K));
    return Pattern::make(PatternKind::Let, share.sort, patterns(std::move(shape), fragment, share), fragment.span);
  }

  bool add_share(const Group& group, const Pattern& variable, Side side, CellId child, Mentions& mentions) {
    if (!is_repeated(vocabulary_[child])) {
      const bool named =
          !mentions.kept.empty() || (side == Side::Both ? mentions.rewrites() : !mentions.on(side).empty());
      if (named) return false;
    }
    std::optional<Pattern> share = variable.is(PatternKind::Variable)
                                       ? variables_.share_of(variable, child, group.is_fragment)
                                       : share_of_computed(variable, group, child);
    if (!share) return false;
    // Instances in a List keep their order.
    std::vector<Pattern>& parts = mentions.on(side);
    const auto later = std::find_if(parts.begin(), parts.end(),
                                    [&](const Pattern& part) { return part.span.begin > variable.span.begin; });
    parts.insert(later, std::move(*share));
    return side != Side::Right;
  }

  Pattern close_repeated(const Group& group, CellId child, Mentions mentions, bool has_rest) const {
    const CellDeclaration& cell = vocabulary_[child];
    const bool has_frame = group.is_open() && group.side != Side::Right && !has_rest;
    if (has_frame && mentions.kept.empty() && !mentions.rewrites()) return anonymous(sort_in_parent(cell), group.span);
    std::vector<Pattern> parts = std::move(mentions.kept);
    if (mentions.rewrites()) {
      const Pattern* first = nullptr;
      for (const Pattern& item : group.items.children) {
        if (first == nullptr && item.is(PatternKind::Rewrite)) first = &item;
      }
      const uint32_t place = mentions.removed.empty() ? first->span.begin : mentions.removed[0].span.begin;
      const auto later =
          std::find_if(parts.begin(), parts.end(), [&](const Pattern& p) { return p.span.begin > place; });
      parts.insert(later, rewrite(instances_of(cell, std::move(mentions.removed), group.span),
                                  instances_of(cell, std::move(mentions.added), group.span)));
    }
    if (has_frame) {
      parts.insert(group.open_right ? parts.end() : parts.begin(), anonymous(sort_in_parent(cell), group.span));
    }
    return instances_of(cell, std::move(parts), group.span);
  }

  Pattern close_single(const Group& group, CellId child, Mentions mentions) {
    const CellDeclaration& cell = vocabulary_[child];
    for (const std::vector<Pattern>* side : {&mentions.removed, &mentions.added}) {
      if (mentions.kept.size() + side->size() < 2) continue;
      throw Error((side->empty() ? mentions.kept : *side).back().span,
                  fmt::format("<{}> stands twice in this rule, but the configuration has only one", cell.name));
    }
    if (!mentions.kept.empty()) return std::move(mentions.kept[0]);
    const bool may_be_absent = cell.multiplicity == Multiplicity::Optional || group.is_fragment;
    if (mentions.rewrites()) {
      if (!may_be_absent && (mentions.removed.empty() || mentions.added.empty())) {
        throw Error((mentions.added.empty() ? mentions.removed : mentions.added)[0].span,
                    fmt::format("this rule {} <{}>, which needs multiplicity=\"?\" or \"*\" in the configuration",
                                mentions.added.empty() ? "removes" : "adds", cell.name));
      }
      return rewrite(instances_of(cell, std::move(mentions.removed), group.span),
                     instances_of(cell, std::move(mentions.added), group.span));
    }
    if (group.is_open() && group.side != Side::Right) return anonymous(sort_in_parent(cell), group.span);
    if (may_be_absent) return empty_computation(group.span);
    if (group.is_open()) return default_for(child, group.span);
    throw Error(group.span, fmt::format("this <{}> lacks its <{}>; add that cell, or `...` for the cells left out",
                                        vocabulary_[group.parent].name, cell.name));
  }

  Pattern default_for(CellId child, Span new_parent) {
    Pattern cell = declared_cell(vocabulary_, child, namer_);
    for_each_variable(cell, [&](const Pattern& variable) {
      if (!variable.name.starts_with('$')) return;
      throw Error(new_parent, fmt::format("this new cell must be given its <{}>, since {} is known only at the start",
                                          vocabulary_[child].name, variable.name));
    });
    return cell;
  }

  const Vocabulary& vocabulary_;
  Namer& namer_;
  CellVariables variables_;
};

}  // namespace

Substitution close_cells(const Vocabulary& vocabulary, CompletedRule& rule) {
  Closing closing(vocabulary, rule);
  Substitution replaced;
  rule.for_each_part([&](const Pattern& part, Side) {
    for_each_variable(part, [&](const Pattern& variable) {
      if (auto term = closing.variables().as_term(variable, Side::Right))
        replaced.emplace(variable.name, std::move(*term));
    });
  });
  rule.for_each_part([&](Pattern& part, Side side) { closing.close(part, side); });
  if (!closing.named_cells.empty()) {
    rule.for_each_part([&](Pattern& part, Side) { substitute(part, closing.named_cells); });
    replaced.merge(closing.named_cells);
  }
  return replaced;
}

}  // namespace kcore
