#include "kcore/search/key_use.hpp"

#include <algorithm>
#include <set>

#include "kcore/lower/plain_rule.hpp"

namespace kcore {
namespace {

bool is_unordered(const Pattern& pattern) { return is_collection(pattern) && !pattern.is(PatternKind::List); }
bool is_an_element(const Pattern& pattern) { return pattern.is(PatternKind::Element); }

// Follows the order in which matching can find the values of variables.
class KeyOrder {
 public:
  explicit KeyOrder(const Signature& signature) : signature_(signature) {}

  // With `may_search`, elements are found whether or not their keys are known.
  void bind(const Pattern& pattern, bool may_search) {
    if (pattern.is(PatternKind::Apply) && signature_[pattern.symbol].kind == SymbolKind::Function) return;
    if (pattern.is(PatternKind::Or)) return;
    if (pattern.is(PatternKind::Variable) && !is_anonymous(pattern)) bound_.insert(pattern.name);
    for (const Pattern& child : pattern.children) {
      if (may_search || !is_unordered(pattern)) {
        bind(child, may_search);
      } else if (is_an_element(child)) {
        waiting_.push_back(&child);
      }
    }
  }

  // Looks up each element whose key comes to be known. Gives one that is left, if any is.
  const Pattern* look_up(bool may_search_inside) {
    while (!waiting_.empty()) {
      const auto next = std::find_if(waiting_.begin(), waiting_.end(),
                                     [this](const Pattern* element) { return is_known(element->children[0]); });
      if (next == waiting_.end()) return waiting_.front();
      const Pattern& element = **next;
      waiting_.erase(next);
      bind(element, may_search_inside);
    }
    return nullptr;
  }

 private:
  bool is_known(const Pattern& key) const {
    bool known = !contains(key, PatternKind::Or) && !contains(key, PatternKind::As);
    for_each_variable(key, [&](const Pattern& variable) { known &= bound_.contains(variable.name); });
    return known;
  }

  const Signature& signature_;
  std::set<std::string> bound_;
  std::vector<const Pattern*> waiting_;
};

// Marks the keys at which one rule uses one slot. A *version* of the collection is the variable for its other entries,
// or an update of a version at some keys.
class KeyMarker {
 public:
  KeyMarker(const Signature& signature, SlotId slot) : signature_(signature), slot_(slot) {}

  // False if the rule uses the collection in any other way. It may then be half marked.
  bool mark(Rewrite& rule) {
    SlotRewrite& own = *std::ranges::find(rule.slots, slot_, &SlotRewrite::slot);
    const Pattern* rest = is_unordered(own.left) ? other_child(own.left) : &own.left;
    if (rest == nullptr || !rest->is(PatternKind::Variable)) return false;
    rest_ = rest->name;
    const size_t other_uses = is_anonymous(*rest) ? 0 : occurrences(rule, rest_) - 1;
    mark_elements(own.left);
    if (own.right && !mark_version(*own.right)) return false;
    if (rule.condition) mark_readers(*rule.condition);
    for (SlotRewrite& part : rule.slots) {
      if (part.right) mark_readers(*part.right);
    }
    return versions_ == other_uses;
  }

 private:
  // The one child that is no element, if there is just one.
  static Pattern* other_child(Pattern& collection) {
    const auto is_other = [](const Pattern& child) { return !is_an_element(child); };
    if (std::ranges::count_if(collection.children, is_other) != 1) return nullptr;
    return &*std::find_if(collection.children.begin(), collection.children.end(), is_other);
  }

  void mark_key(Pattern& key) const {
    const SortId sort = key.sort;
    Pattern slot = Pattern::literal(Term::small(index_of(slot_)), SortId::Int);
    key = Pattern::make(PatternKind::Watched, sort, patterns(std::move(slot), std::move(key)));
  }

  void mark_elements(Pattern& collection) const {
    for (Pattern& child : collection.children) {
      if (is_an_element(child)) mark_key(child.children[0]);
    }
  }

  bool mark_version(Pattern& pattern) {
    if (pattern.is(PatternKind::Variable)) return pattern.name == rest_ && ++versions_ > 0;
    if (pattern.is(PatternKind::Map) || pattern.is(PatternKind::Set)) {
      Pattern* inner = other_child(pattern);
      return inner != nullptr && mark_version(*inner) && (mark_elements(pattern), true);
    }
    const std::string_view hook = hook_of(signature_, pattern);
    std::vector<Pattern>& in = pattern.children;
    if (hook == "MAP.update" || hook == "MAP.remove") return mark_version(in[0]) && (mark_key(in[1]), true);
    const auto with_elements = [&](Pattern& version, Pattern& set) {
      return set.is(PatternKind::Set) && std::ranges::all_of(set.children, is_an_element) && mark_version(version) &&
             (mark_elements(set), true);
    };
    if (hook == "SET.union") return with_elements(in[0], in[1]) || with_elements(in[1], in[0]);
    return (hook == "SET.difference" || hook == "MAP.removeAll") && with_elements(in[0], in[1]);
  }

  void mark_readers(Pattern& pattern) {
    for (Pattern& child : pattern.children) mark_readers(child);
    const std::string_view hook = hook_of(signature_, pattern);
    std::vector<Pattern>& in = pattern.children;
    if (hook == "MAP.lookup" || hook == "MAP.lookupOrDefault") {
      if (mark_version(in[0])) mark_key(in[1]);
    } else if (hook == "MAP.in_keys" || hook == "SET.in") {
      if (mark_version(hook_of(signature_, in[1]) == "MAP.keys" ? in[1].children[0] : in[1])) mark_key(in[0]);
    }
  }

  const Signature& signature_;
  SlotId slot_;
  std::string rest_;
  size_t versions_ = 0;
};

// One of the slots in which the rule must search for an element, if there is one.
SlotId searched_among(const Signature& signature, const Rewrite& rule, const std::vector<SlotId>& slots) {
  KeyOrder order(signature);
  for (const SlotRewrite& part : rule.slots) order.bind(part.left, std::ranges::count(slots, part.slot) == 0);
  const Pattern* searched = order.look_up(true);
  for (const SlotRewrite& part : rule.slots) {
    if (std::ranges::any_of(part.left.children, [&](const Pattern& child) { return &child == searched; }))
      return part.slot;
  }
  return SlotId::None;
}

}  // namespace

void watch_keys(const Signature& signature, Rewrite& rule, std::vector<SlotId>& slots) {
  std::erase_if(slots, [&](SlotId slot) {
    Rewrite trial = rule;
    return !KeyMarker(signature, slot).mark(trial);
  });
  for (SlotId slot{}; (slot = searched_among(signature, rule, slots)) != SlotId::None;) std::erase(slots, slot);
  for (const SlotId slot : slots) KeyMarker(signature, slot).mark(rule);
}

bool matches_in_one_way(const Signature& signature, const Rewrite& rule) {
  KeyOrder order(signature);
  for (const SlotRewrite& part : rule.slots) {
    if (contains(part.left, PatternKind::Or)) return false;
    order.bind(part.left, false);
  }
  return order.look_up(false) == nullptr;
}

}  // namespace kcore
