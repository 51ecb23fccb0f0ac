#include "kcore/term/heap.hpp"

#include <new>

#include "kcore/term/pages.hpp"

namespace kcore {
namespace {

// A short run gets small chunks, and never pays for clearing a huge page.
constexpr size_t kSmallChunkBytes = size_t{256} << 10;
// A size's list is refilled with about this much at a time.
constexpr size_t kBatchWords = 256;

Word* chunk_next = nullptr;
size_t chunk_words_left = 0;
size_t bytes_in_chunks = 0;

void start_chunk() {
  const bool is_small = bytes_in_chunks < kHugePageBytes;
  const size_t bytes = is_small ? kSmallChunkBytes : kHugePageBytes;
  chunk_next = static_cast<Word*>(is_small ? ::operator new(bytes) : grow_array_memory(nullptr, 0, bytes));
  chunk_words_left = bytes / sizeof(Word);
  bytes_in_chunks += bytes;
}

size_t words_in(Node* node) {
  switch (node->symbol) {
    case SymbolId::MapTable:
    case SymbolId::SetTable: return sizeof(TableNode) / sizeof(Word);
    case SymbolId::TrieNode: return sizeof(TrieNode) / sizeof(Word) + 2 * size_t{node->size};
    default:
      if (is_blob(node->symbol)) return sizeof(BlobNode) / sizeof(Word) + static_cast<BlobNode*>(node)->capacity_words;
      return kHeaderWords + held_terms(node).size();
  }
}

// Dead nodes queue up through their first word, whose count and hash are no longer needed.
[[gnu::always_inline]] inline void release_into(const Term& term, Node*& pending) {
  Node* node = term.node();
  if (!term.is_node() || --node->references != 0) return;
  __builtin_memcpy(static_cast<void*>(node), &pending, sizeof(Word));
  pending = node;
}

[[gnu::always_inline]] inline Node* next_dead_node(Node*& pending) {
  Node* node = pending;
  __builtin_memcpy(&pending, static_cast<void*>(node), sizeof(Word));
  return node;
}

// How many terms an application or a record holds. Anything else counts as too large for the pool.
[[gnu::always_inline]] inline uint32_t plain_fields_of(const Node* node) {
  if (node->symbol >= SymbolId::Sequence) return node->size;
  return node->symbol == SymbolId::MapRecord ? node->size & kShapeCountMask : kPooledWords;
}

[[gnu::noinline, gnu::flatten]] void destroy_any(Node* node, Node* pending) noexcept {
  for (;; node = next_dead_node(pending)) {
    for (const Term& held : held_terms(node)) release_into(held, pending);
    if (node->symbol == SymbolId::MapTable || node->symbol == SymbolId::SetTable) {
      const auto* table = static_cast<TableNode*>(node);
      free_array_memory(table->dense, table->dense_limit * sizeof(Term));
    }
    free_words(node, words_in(node));
    if (!pending) return;
  }
}

}  // namespace

std::array<void*, kPooledWords + 1> free_nodes{};

void* allocate_words_slowly(size_t words) {
  if (!kPooling || words > kPooledWords) return ::operator new(words * sizeof(Word));
  const size_t count = kBatchWords / words;
  if (chunk_words_left < count * words) start_chunk();
  Word* batch = chunk_next;
  chunk_next += count * words;
  chunk_words_left -= count * words;
  for (size_t index = count - 1; index > 0; --index) free_words(batch + index * words, words);
  return batch;
}

std::span<Term> held_terms(Node* node) {
  if (node->symbol >= SymbolId::Sequence) return {node->fields(), node->size};
  switch (node->symbol) {
    case SymbolId::MapRecord: return {node->fields(), node->size & kShapeCountMask};
    case SymbolId::ListLink:
    case SymbolId::ListTree: return {node->fields(), kListFields};
    case SymbolId::TrieNode: return {&static_cast<TrieNode*>(node)->entries()->key, 2 * size_t{node->size}};
    case SymbolId::MapTable:
    case SymbolId::SetTable: {
      auto* table = static_cast<TableNode*>(node);
      return table->dense ? std::span<Term>(table->dense, table->dense_limit) : std::span<Term>(&table->root.key, 2);
    }
    default: return {};
  }
}

void destroy(Node* node) noexcept {
  Node* pending = nullptr;
  // This loop calls nothing, so that it need not save any register.
  for (uint32_t size = 0; (size = plain_fields_of(node)) <= kPooledWords - kHeaderWords;
       node = next_dead_node(pending)) {
    if (size == 2) [[likely]] {
      release_into(node->fields()[0], pending);
      release_into(node->fields()[1], pending);
    } else {
      for (const Term& field : std::span(node->fields(), size)) release_into(field, pending);
    }
    free_words(node, kHeaderWords + size);
    if (!pending) return;
  }
  destroy_any(node, pending);
}

}  // namespace kcore
