// A list is some links ending in a weight-balanced tree. Recursion here follows the height of a tree.
#include "kcore/term/list.hpp"

#include "kcore/term/heap.hpp"

namespace kcore {
namespace {

// Walking this many links is cheaper than making their tree.
constexpr size_t kNearFront = 8;

const Term& item_of(const Term& list) { return list[0]; }
const Term& rest_of(const Term& link) { return link[1]; }
const Term& left_of(const Term& tree) { return tree[1]; }
const Term& right_of(const Term& tree) { return tree[2]; }
bool is_link(const Term& list) { return list.is(SymbolId::ListLink); }

Term list_node(SymbolId symbol, size_t size, Term item, Term second, Term third) {
  if (size > UINT32_MAX) throw std::bad_alloc();
  Node* node = allocate_node(symbol, size, kListFields);
  words_of(node)[0] = item.detach();
  words_of(node)[1] = second.detach();
  words_of(node)[2] = third.detach();
  return Term::adopt(node);
}

Term tree(Term left, Term item, Term right) {
  const size_t size = list_size(left) + 1 + list_size(right);
  return list_node(SymbolId::ListTree, size, std::move(item), std::move(left), std::move(right));
}

bool outweighs(const Term& one, const Term& other, size_t ratio = 3) {
  return list_size(one) + 1 > ratio * (list_size(other) + 1);
}

Term balanced(const Term& left, const Term& item, const Term& right) {
  if (outweighs(right, left)) {
    const Term& inner = left_of(right);
    if (list_size(inner) + 1 < 2 * (list_size(right_of(right)) + 1)) {
      return tree(tree(left, item, inner), item_of(right), right_of(right));
    }
    return tree(tree(left, item, left_of(inner)), item_of(inner),
                tree(right_of(inner), item_of(right), right_of(right)));
  }
  if (outweighs(left, right)) {
    const Term& inner = right_of(left);
    if (list_size(inner) + 1 < 2 * (list_size(left_of(left)) + 1)) {
      return tree(left_of(left), item_of(left), tree(inner, item, right));
    }
    return tree(tree(left_of(left), item_of(left), left_of(inner)), item_of(inner), tree(right_of(inner), item, right));
  }
  return tree(left, item, right);
}

Term join(const Term& left, const Term& item, const Term& right) {
  if (outweighs(right, left)) return balanced(join(left, item, left_of(right)), item_of(right), right_of(right));
  if (outweighs(left, right)) return balanced(left_of(left), item_of(left), join(right_of(left), item, right));
  return tree(left, item, right);
}

// Items [begin, end) of a tree.
Term slice(const Term& whole, size_t begin, size_t end) {
  if (begin == end) return empty_list();
  if (end - begin == list_size(whole)) return whole;
  const size_t middle = list_size(left_of(whole));
  if (end <= middle) return slice(left_of(whole), begin, end);
  if (begin > middle) return slice(right_of(whole), begin - middle - 1, end - middle - 1);
  return join(slice(left_of(whole), begin, middle), item_of(whole), slice(right_of(whole), 0, end - middle - 1));
}

Term join(const Term& left, const Term& right) {
  if (!left.is_node()) return right;
  if (!right.is_node()) return left;
  return join(left, list_at(right, 0), slice(right, 1, list_size(right)));
}

// A link keeps its tree, and hands it on to the rest when popped, so a stack that is also indexed is converted once.
const Term& as_tree(const Term& list) {
  if (!is_link(list)) return list;
  Term& cached = list.node()->fields()[2];
  if (cached) return cached;
  std::vector<Term> front;
  const Term* rest = &list;
  for (; is_link(*rest) && !(*rest)[2]; rest = &rest_of(*rest)) front.push_back(item_of(*rest));
  cached = join(make_list(front), as_tree(*rest));
  return cached;
}

Term replaced(const Term& whole, size_t index, Term item) {
  const size_t middle = list_size(left_of(whole));
  if (index == middle) return tree(left_of(whole), std::move(item), right_of(whole));
  if (index < middle) return tree(replaced(left_of(whole), index, std::move(item)), item_of(whole), right_of(whole));
  return tree(left_of(whole), item_of(whole), replaced(right_of(whole), index - middle - 1, std::move(item)));
}

void append_items(const Term& list, std::vector<Term>& items) {
  const Term* rest = &list;
  for (; is_link(*rest); rest = &rest_of(*rest)) items.push_back(item_of(*rest));
  for (; rest->is_node(); rest = &right_of(*rest)) {
    append_items(left_of(*rest), items);
    items.push_back(item_of(*rest));
  }
}

}  // namespace

bool is_list(const Term& term) { return term.word() == kEmptyList || is_link(term) || term.is(SymbolId::ListTree); }

Term make_list(std::span<const Term> items) {
  if (items.empty()) return empty_list();
  const size_t middle = items.size() / 2;
  return tree(make_list(items.first(middle)), items[middle], make_list(items.subspan(middle + 1)));
}

std::vector<Term> list_items(const Term& list) {
  std::vector<Term> items;
  items.reserve(list_size(list));
  append_items(list, items);
  return items;
}

bool list_contains(const Term& list, const Term& item) {
  const Term* rest = &list;
  for (; is_link(*rest); rest = &rest_of(*rest)) {
    if (item_of(*rest) == item) return true;
  }
  for (; rest->is_node(); rest = &right_of(*rest)) {
    if (item_of(*rest) == item || list_contains(left_of(*rest), item)) return true;
  }
  return false;
}

const Term& list_at(const Term& list, size_t index) {
  const Term* rest = &list;
  for (; index < kNearFront && is_link(*rest); rest = &rest_of(*rest), --index) {
    if (index == 0) return item_of(*rest);
  }
  rest = &as_tree(*rest);
  while (true) {
    const size_t middle = list_size(left_of(*rest));
    if (index == middle) return item_of(*rest);
    rest = index < middle ? &left_of(*rest) : &right_of(*rest);
    if (index > middle) index -= middle + 1;
  }
}

Term list_set(const Term& list, size_t index, Term item) { return replaced(as_tree(list), index, std::move(item)); }

Term list_drop(const Term& list, size_t from_front, size_t from_back) {
  const Term* rest = &list;
  for (; from_back == 0 && from_front > 0 && from_front < kNearFront && is_link(*rest); --from_front) {
    const Term& cached = (*rest)[2];
    rest = &rest_of(*rest);
    if (cached && is_link(*rest) && !(*rest)[2]) rest->node()->fields()[2] = slice(cached, 1, list_size(cached));
  }
  if (from_front + from_back == 0) return *rest;
  return slice(as_tree(*rest), from_front, list_size(*rest) - from_back);
}

Term list_push_front(Term item, Term list) {
  const size_t size = list_size(list) + 1;
  return list_node(SymbolId::ListLink, size, std::move(item), std::move(list), Term());
}

Term list_push_back(const Term& list, Term item) {
  if (!list.is_node()) return list_push_front(std::move(item), list);
  return join(as_tree(list), item, empty_list());
}

Term list_concat(const Term& front, Term back) {
  if (!back.is_node()) return front;
  if (list_size(front) > kNearFront) return join(as_tree(front), as_tree(back));
  for (size_t index = list_size(front); index-- > 0;) back = list_push_front(list_at(front, index), std::move(back));
  return back;
}

}  // namespace kcore
