// Making and freeing nodes, in the forms that the interpreter's loop takes in line.
#pragma once

#include "kcore/term/heap.hpp"

namespace kcore {

// Most nodes have one or two fields, for which a loop costs more than the copies.
[[gnu::always_inline]] inline void copy_words(const Word* from, uint32_t count, Word* to) {
  if (count > 0) to[0] = from[0];
  if (count > 1) to[1] = from[1];
  for (uint32_t index = 2; index < count; ++index) {
    to[index] = from[index];
    asm("");  // keeps the compiler from calling memmove
  }
}

[[gnu::always_inline]] inline Word build_node(SymbolId symbol, const Word* operands, uint32_t count) {
  if (count == 0) return immediate(symbol);
  Node* node = allocate_node(symbol, count, count);
  copy_words(operands, count, words_of(node));
  return reinterpret_cast<Word>(node);
}

// Cheaper than `retain` and `release`, for a word that is known to be a term.
[[gnu::always_inline]] inline void retain_term(Word term) {
  if ((term & 3) == 0) ++node_of(term)->references;
}

[[gnu::always_inline]] inline void release_term(Word term) {
  if ((term & 3) == 0 && --node_of(term)->references == 0) destroy(node_of(term));
}

inline bool is_unique_link(const Node* node) { return node->references == 1 && node->symbol == SymbolId::Sequence; }

// Frees a dead link of a stack with its item, and gives the rest.
[[gnu::always_inline]] inline Word free_link(Node* link) {
  const Word item = words_of(link)[0];
  const Word rest = words_of(link)[1];
  free_words(link, kHeaderWords + 2);
  release_term(item);
  return rest;
}

// As `release`, but the links that a step has taken off a stack are freed in line.
[[gnu::always_inline]] inline void release_stack(Word stack) {
  if (stack == 0) return;
  while ((stack & 3) == 0 && is_unique_link(node_of(stack))) stack = free_link(node_of(stack));
  release_term(stack);
}

}  // namespace kcore
