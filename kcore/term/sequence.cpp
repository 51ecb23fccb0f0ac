#include "kcore/term/sequence.hpp"

#include "kcore/term/heap.hpp"

namespace kcore {
namespace {

Term push_item(Term item, Term stack) {
  Node* node = allocate_node(SymbolId::Sequence, 2, 2);
  words_of(node)[0] = item.detach();
  words_of(node)[1] = stack.detach();
  return Term::adopt(node);
}

}  // namespace

Term make_sequence(std::span<const Term> parts) {
  Term stack = empty_sequence();
  for (size_t index = parts.size(); index-- > 0;) stack = push_computation(parts[index], std::move(stack));
  return from_stack(std::move(stack));
}

std::vector<Term> sequence_items(const Term& computation) {
  if (!is_sequence(computation)) return {computation};
  std::vector<Term> items;
  for (const Term* rest = &computation; rest->is_node(); rest = &(*rest)[1]) items.push_back((*rest)[0]);
  return items;
}

Term push_computation(Term computation, Term stack) {
  if (!is_sequence(computation)) return push_item(std::move(computation), std::move(stack));
  if (stack.word() == kEmptySequence) return computation;
  // The copy is made from the front, and each of its links ends in the stack until the next one is added.
  Term* end = &stack;
  for (const Term* rest = &computation; rest->is_node(); rest = &(*rest)[1]) {
    *end = push_item((*rest)[0], std::move(*end));
    end = end->node()->fields() + 1;
  }
  return stack;
}

Term from_stack(Term stack) {
  if (stack.is_node() && stack[1].word() == kEmptySequence) return stack[0];
  return stack;
}

}  // namespace kcore
