#include <boost/container/small_vector.hpp>

#include "kcore/term/heap.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/transform.hpp"

namespace kcore {
namespace {

// The words are borrowed from the two terms being compared.
using Pairs = boost::container::small_vector<std::pair<Word, Word>, 32>;

template <class T>
int order(const T& left, const T& right) {
  return left < right ? -1 : right < left;
}

// One symbol for all the forms of a sort.
SymbolId family_of(const Term& term) {
  if (is_integer(term)) return SymbolId::Int;
  if (term.symbol() >= SymbolId::Sequence) return term.symbol();
  if (is_map(term)) return SymbolId::EmptyMap;
  if (is_set(term)) return SymbolId::EmptySet;
  return is_list(term) ? SymbolId::EmptyList : term.symbol();
}

int push_children(std::span<const Term> left, std::span<const Term> right, Pairs& pending) {
  if (left.size() != right.size()) return order(left.size(), right.size());
  for (size_t index = left.size(); index-- > 0;) {
    if (left[index].word() != right[index].word()) pending.emplace_back(left[index].word(), right[index].word());
  }
  return 0;
}

// Orders two terms by their tops, or leaves it to their children.
int compare_tops(const Term& left, const Term& right, Pairs& pending) {
  const SymbolId family = family_of(left);
  if (const int by_family = order(family, family_of(right))) return by_family;
  if (family == SymbolId::Int) {
    if (left.is_small() && right.is_small()) return order(left.small_value(), right.small_value());
    return order(mpz_cmp(IntegerView(left).get(), IntegerView(right).get()), 0);
  }
  if (is_blob(family)) return order(left.bytes().compare(right.bytes()), 0);
  if (left.is_token()) return order(left.token_text().compare(right.token_text()), 0);
  if (family == SymbolId::Bool) return order(left.word(), right.word());
  if (family >= SymbolId::Sequence && left.is_node() && right.is_node()) {
    return push_children(held_terms(left.node()), held_terms(right.node()), pending);
  }
  return push_children(children_of(left), children_of(right), pending);
}

// Whether two nodes are equal exactly if their parts are, which skips the parts that they share.
bool same_layout(Node* left, Node* right) {
  if (left->symbol != right->symbol || left->size != right->size) return false;
  switch (left->symbol) {
    case SymbolId::MapTable:
    case SymbolId::SetTable:
      return static_cast<TableNode*>(left)->dense_limit == static_cast<TableNode*>(right)->dense_limit;
    case SymbolId::ListTree: return list_size(left->fields()[1]) == list_size(right->fields()[1]);
    default: return !is_blob(left->symbol);
  }
}

}  // namespace

bool equal_nodes(const Term& left, const Term& right) {
  if (is_blob(left.node()->symbol)) return right.is(left.node()->symbol) && left.bytes() == right.bytes();
  Pairs pending{{left.word(), right.word()}};
  while (!pending.empty()) {
    const auto [first, second] = pending.back();
    pending.pop_back();
    if (!is_node(first) || !is_node(second)) return false;
    Node* one = node_of(first);
    Node* other = node_of(second);
    if ((one->hash & other->hash & Node::kHashed) && ((one->hash ^ other->hash) & Node::kHashBits)) return false;
    if (same_layout(one, other)) {
      const size_t count = one->symbol == SymbolId::ListLink ? 2 : held_terms(one).size();
      push_children(held_terms(one).first(count), held_terms(other).first(count), pending);
    } else if (one->symbol == SymbolId::TrieNode || compare_tops(view(first), view(second), pending) != 0) {
      return false;
    }
  }
  return true;
}

int compare(const Term& left, const Term& right) {
  Pairs pending;
  push_children({&left, 1}, {&right, 1}, pending);
  while (!pending.empty()) {
    const auto [first, second] = pending.back();
    pending.pop_back();
    if (const int result = compare_tops(view(first), view(second), pending)) return result;
  }
  return 0;
}

}  // namespace kcore
