#include "kcore/lower/collections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "kcore/model/diagnostic.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {
namespace {

struct Domain {
  std::string_view prefix;
  PatternKind kind;
  SortId sort;
};
constexpr std::array<Domain, 3> kDomains = {{{"MAP.", PatternKind::Map, SortId::Map},
                                             {"SET.", PatternKind::Set, SortId::Set},
                                             {"LIST.", PatternKind::List, SortId::List}}};

Pattern element(std::vector<Pattern> parts, const Pattern& collection) {
  return Pattern::make(PatternKind::Element, collection.sort, std::move(parts), collection.span);
}

void splice_children(Pattern& pattern) {
  const auto is_nested = [&](const Pattern& child) { return child.kind == pattern.kind; };
  if (std::none_of(pattern.children.begin(), pattern.children.end(), is_nested)) return;
  std::vector<Pattern> flat;
  for (Pattern& child : pattern.children) {
    if (is_nested(child)) {
      std::move(child.children.begin(), child.children.end(), std::back_inserter(flat));
    } else {
      flat.push_back(std::move(child));
    }
  }
  pattern.children = std::move(flat);
}

void check_one_rest(const Pattern& collection) {
  const char* name = collection.is(PatternKind::List) ? "List" : collection.is(PatternKind::Set) ? "Set" : "Map";
  const Pattern* rest = nullptr;
  for (const Pattern& part : collection.children) {
    if (part.is(PatternKind::Element) || part.is(PatternKind::Apply)) continue;  // a call is reported with the others
    if (!part.is(PatternKind::Variable)) {
      throw Error(part.span, fmt::format("only elements and one variable can be matched as parts of a {}", name));
    }
    if (rest != nullptr) {
      throw Error(part.span, fmt::format("a {} can be matched with only one variable or `...` for its rest, and this "
                                         "one has two",
                                         name));
    }
    rest = &part;
  }
}

class Flattening {
 public:
  Flattening(Vocabulary& vocabulary, PlainRule& rule) : vocabulary_(vocabulary), rule_(rule) {}

  void run() {
    rule_.for_each_part([this](Pattern& part, Side side) {
      in_rule_pattern_ = side == Side::Left;
      flatten(part, side);
    });
    narrow_items();
    for (auto entry = list_entries_.rbegin(); entry != list_entries_.rend(); ++entry) match_list_entry(*entry);
  }

 private:
  void flatten(Pattern& pattern, Side side) {
    if (pattern.children.empty() && !pattern.is(PatternKind::Apply)) return;
    const bool is_call = pattern.is(PatternKind::Apply) && !unhook(pattern, side);
    for (size_t i = 0; i < pattern.children.size(); ++i) {
      flatten(pattern.children[i], is_call ? Side::Right : side_of_child(pattern, i, side));
    }
    if (pattern.is(PatternKind::Sequence)) {
      splice_children(pattern);
      if (side == Side::Left) note_items(pattern);
      if (pattern.children.size() == 1) replace_by_child(pattern, 0);
    } else if (is_collection(pattern)) {
      splice_children(pattern);
      if (pattern.children.size() == 1 && !pattern.children[0].is(PatternKind::Element)) {
        replace_by_child(pattern, 0);
      } else if (side == Side::Left) {
        check_one_rest(pattern);
      }
    }
  }

  // False if the pattern is still the call of a function.
  bool unhook(Pattern& pattern, Side side) {
    const Symbol& symbol = vocabulary_.signature()[pattern.symbol];
    if (symbol.kind != SymbolKind::Function) return true;
    const auto domain = std::find_if(kDomains.begin(), kDomains.end(),
                                     [&](const Domain& d) { return symbol.hook.starts_with(d.prefix); });
    if (domain == kDomains.end()) return false;
    const std::string_view operation = std::string_view(symbol.hook).substr(domain->prefix.size());
    if (operation == "update" && side == Side::Left) return unhook_update(pattern, domain->kind);
    Pattern collection = Pattern::make(domain->kind, domain->sort, {}, pattern.span);
    if (operation == "concat") {
      collection.children = std::move(pattern.children);
    } else if (operation == "element") {
      collection.children.push_back(element(std::move(pattern.children), collection));
    } else if (operation == "push") {
      collection.children =
          patterns(element(patterns(std::move(pattern.children[0])), collection), std::move(pattern.children[1]));
    } else if (operation != "unit") {
      return false;
    }
    pattern = std::move(collection);
    return true;
  }

  bool unhook_update(Pattern& pattern, PatternKind kind) {
    const Span span = pattern.span;
    std::vector<Pattern> entries;
    Pattern whole = pattern;
    for (const SymbolId update = pattern.symbol; whole.symbol == update; replace_by_child(whole, 0)) {
      entries.push_back(element(patterns(std::move(whole.children[1]), std::move(whole.children[2])), whole));
    }
    if (!whole.is(PatternKind::Variable) || (kind == PatternKind::List && !in_rule_pattern_)) return false;
    if (kind == PatternKind::Map) {
      entries.push_back(anonymous(SortId::Map, span));
      Pattern map = Pattern::make(kind, SortId::Map, std::move(entries), span);
      pattern = Pattern::make(PatternKind::As, SortId::Map, patterns(std::move(map), std::move(whole)), span);
      return true;
    }
    rule_.namer.name_anonymous_variables(whole);
    for (Pattern& entry : entries) {
      flatten(entry.children[0], Side::Right);
      flatten(entry.children[1], Side::Left);
      list_entries_.push_back({whole, std::move(entry.children[0]), std::move(entry.children[1])});
    }
    pattern = std::move(whole);
    return true;
  }

  struct ListEntry {
    Pattern list;
    Pattern index;
    Pattern item;
  };

  // A List pattern has no way to name a position, so the condition looks it up, and each built part binds the item.
  void match_list_entry(const ListEntry& entry) {
    const Pattern found = vocabulary_.call_hook("LIST.get", SortId::KItem, {entry.list, entry.index});
    match_in_condition(rule_, entry.item, found);
    const Pattern zero = Pattern::literal(Term::small(0), SortId::Int);
    const Pattern size = vocabulary_.call_hook("LIST.size", SortId::Int, {entry.list});
    require_first(rule_, vocabulary_.call_hook("INT.lt", SortId::Bool, {entry.index, size}));
    require_first(rule_, vocabulary_.call_hook("INT.le", SortId::Bool, {zero, entry.index}));
  }

  // Only the last variable of a matched computation can be more or less than one item.
  void note_items(Pattern& sequence) {
    for (size_t i = 0; i + 1 < sequence.children.size(); ++i) {
      Pattern& item =
          sequence.children[i].is(PatternKind::As) ? sequence.children[i].children[1] : sequence.children[i];
      if (!item.is(PatternKind::Variable) || item.sort != SortId::K) continue;
      item.sort = SortId::KItem;
      if (!is_anonymous(item)) items_.insert(item.name);
    }
  }

  void narrow_items() {
    if (items_.empty()) return;
    rule_.for_each_part([this](Pattern& part, Side) {
      for_each_variable(part, [this](Pattern& variable) {
        if (variable.sort == SortId::K && items_.contains(variable.name)) variable.sort = SortId::KItem;
      });
    });
  }

  Vocabulary& vocabulary_;
  PlainRule& rule_;
  bool in_rule_pattern_ = false;  // as opposed to that of a #let or :=K
  std::vector<ListEntry> list_entries_;
  std::set<std::string> items_;
};

}  // namespace

void flatten_collections(Vocabulary& vocabulary, PlainRule& rule) { Flattening(vocabulary, rule).run(); }

}  // namespace kcore
