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

[[gnu::always_inline]] inline Term list_node(SymbolId symbol, size_t size, Term item, Term second, Term third) {
  if (size > UINT32_MAX) throw std::bad_alloc();
  Node* node = allocate_node(symbol, size, kListFields);
  words_of(node)[0] = item.detach();
  words_of(node)[1] = second.detach();
  words_of(node)[2] = third.detach();
  return Term::adopt(node);
}

struct Branches {
  Term left;
  Term item;
  Term right;
};

[[gnu::flatten]] Term tree(Branches parts) {
  const size_t size = list_size(parts.left) + 1 + list_size(parts.right);
  return list_node(SymbolId::ListTree, size, std::move(parts.item), std::move(parts.left), std::move(parts.right));
}

// The branches of a tree that nobody else holds are moved out, so that they too can be taken apart without a copy.
Branches take_apart(Term whole) {
  if (!whole.is_unique()) return {left_of(whole), item_of(whole), right_of(whole)};
  Node* node = node_of(whole.detach());
  Branches parts{std::move(node->fields()[1]), std::move(node->fields()[0]), std::move(node->fields()[2])};
  free_words(node, kHeaderWords + kListFields);
  return parts;
}

bool outweighs(const Term& one, const Term& other) { return list_size(one) + 1 > 3 * (list_size(other) + 1); }

// The root moves down to the `light` side, and a node from the `heavy` side takes its place.
template <Term Branches::*light, Term Branches::*heavy>
Term rotated(Branches root) {
  Branches child = take_apart(std::move(root.*heavy));
  if (list_size(child.*light) + 1 < 2 * (list_size(child.*heavy) + 1)) {
    root.*heavy = std::move(child.*light);
    child.*light = tree(std::move(root));
    return tree(std::move(child));
  }
  Branches inner = take_apart(std::move(child.*light));
  root.*heavy = std::move(inner.*light);
  child.*light = std::move(inner.*heavy);
  inner.*light = tree(std::move(root));
  inner.*heavy = tree(std::move(child));
  return tree(std::move(inner));
}

Term balanced(Branches root) {
  if (outweighs(root.right, root.left)) return rotated<&Branches::left, &Branches::right>(std::move(root));
  if (outweighs(root.left, root.right)) return rotated<&Branches::right, &Branches::left>(std::move(root));
  return tree(std::move(root));
}

Term join(Term left, Term item, Term right) {
  if (outweighs(right, left)) {
    Branches root = take_apart(std::move(right));
    root.left = join(std::move(left), std::move(item), std::move(root.left));
    return balanced(std::move(root));
  }
  if (outweighs(left, right)) {
    Branches root = take_apart(std::move(left));
    root.right = join(std::move(root.right), std::move(item), std::move(right));
    return balanced(std::move(root));
  }
  return tree({std::move(left), std::move(item), std::move(right)});
}

// Items [begin, end) of a tree.
Term slice(Term whole, size_t begin, size_t end) {
  if (begin == end) return empty_list();
  if (end - begin == list_size(whole)) return whole;
  Branches root = take_apart(std::move(whole));
  const size_t middle = list_size(root.left);
  if (end <= middle) return slice(std::move(root.left), begin, end);
  if (begin > middle) return slice(std::move(root.right), begin - middle - 1, end - middle - 1);
  return join(slice(std::move(root.left), begin, middle), std::move(root.item),
              slice(std::move(root.right), 0, end - middle - 1));
}

Term join(Term left, Term right) {
  if (!left.is_node()) return right;
  if (!right.is_node()) return left;
  Term first = list_at(right, 0);
  const size_t size = list_size(right);
  return join(std::move(left), std::move(first), slice(std::move(right), 1, size));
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

// Lets go of the links, so that their tree may have no other holder.
Term into_tree(Term list) {
  if (is_link(list)) list = as_tree(list);
  return list;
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
  return tree({make_list(items.first(middle)), items[middle], make_list(items.subspan(middle + 1))});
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

Term list_set(Term list, size_t index, Term item) {
  list = into_tree(std::move(list));
  for (Term* part = &list;;) {
    if (!part->is_unique()) *part = tree(take_apart(*part));
    part->node()->hash = 0;
    Term* fields = part->node()->fields();
    const size_t middle = list_size(left_of(*part));
    if (index == middle) {
      fields[0] = std::move(item);
      return list;
    }
    part = fields + (index < middle ? 1 : 2);
    if (index > middle) index -= middle + 1;
  }
}

Term list_drop(Term list, size_t from_front, size_t from_back) {
  for (; from_back == 0 && from_front > 0 && from_front < kNearFront && is_link(list); --from_front) {
    Term cached = list[2];
    list = Term(rest_of(list));
    if (cached && is_link(list) && !list[2])
      list.node()->fields()[2] = slice(std::move(cached), 1, list_size(list) + 1);
  }
  if (from_front + from_back == 0) return list;
  const size_t end = list_size(list) - from_back;
  return slice(into_tree(std::move(list)), from_front, end);
}

Term list_push_front(Term item, Term list) {
  const size_t size = list_size(list) + 1;
  return list_node(SymbolId::ListLink, size, std::move(item), std::move(list), Term());
}

Term list_push_back(Term list, Term item) {
  if (!list.is_node()) return list_push_front(std::move(item), std::move(list));
  return join(into_tree(std::move(list)), std::move(item), empty_list());
}

Term list_concat(Term front, Term back) {
  if (!back.is_node()) return front;
  if (list_size(front) > kNearFront) return join(into_tree(std::move(front)), into_tree(std::move(back)));
  for (size_t index = list_size(front); index-- > 0;) back = list_push_front(list_at(front, index), std::move(back));
  return back;
}

}  // namespace kcore
