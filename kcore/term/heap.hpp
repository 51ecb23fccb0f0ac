// Where nodes live and how each form is laid out. Only kcore/term and the specialiser, which inlines these, may look.
#pragma once

#include <array>
#include <span>

#include "kcore/term/term.hpp"

namespace kcore {

// AddressSanitizer can only watch nodes that are allocated one by one.
#if defined(__SANITIZE_ADDRESS__)
constexpr bool kPooling = false;
#elif defined(__has_feature)
constexpr bool kPooling = !__has_feature(address_sanitizer);
#else
constexpr bool kPooling = true;
#endif

// Freed nodes wait in one list for each size in words. Larger nodes go to operator new.
constexpr size_t kPooledWords = 72;
extern std::array<void*, kPooledWords + 1> free_nodes;

void* allocate_words_slowly(size_t words);
inline void free_words(void* memory, size_t words) noexcept {
  if (!kPooling || words > kPooledWords) return ::operator delete(memory);
  *static_cast<void**>(memory) = free_nodes[words];
  free_nodes[words] = memory;
}

constexpr size_t kHeaderWords = sizeof(Node) / sizeof(Word);

// A node with one reference and `fields` words that the caller must fill.
[[gnu::always_inline]] inline Node* allocate_node(SymbolId symbol, uint32_t size, size_t fields) {
  const size_t words = kHeaderWords + fields;
  void* memory = words <= kPooledWords ? free_nodes[words] : nullptr;
  if (memory) [[likely]] {
    free_nodes[words] = *static_cast<void**>(memory);
  } else {
    memory = allocate_words_slowly(words);
  }
  return new (memory) Node{1, 0, symbol, size};
}

inline Word* words_of(Node* node) { return reinterpret_cast<Word*>(node + 1); }

// `size` bytes follow.
struct BlobNode : Node {
  size_t capacity_words;
  char* data() { return reinterpret_cast<char*>(this + 1); }
};

// A key and its value; or, with no key, a TrieNode as the value; or nothing.
struct TrieEntry {
  Term key;
  Term value;
};

// `size` entries follow; see trie.hpp.
struct TrieNode : Node {
  uint64_t prefix;
  uint32_t occupied;
  uint32_t shift;
  TrieEntry* entries() { return reinterpret_cast<TrieEntry*>(this + 1); }
};

// A Map or Set of `size` entries. While its keys are dense indices it is an array, in which no term means no entry.
// Otherwise `dense_limit` is 0, so that one comparison checks both the form and the bounds.
struct TableNode : Node {
  uint64_t dense_limit;
  Term* dense;
  TrieEntry root;
  uint64_t writes;  // updates in place since the trie was last shared or found too sparse for an array
};

// A MapRecord's `size` is its Shape, whose low bits are its number of values.
constexpr uint32_t kShapeCountBits = 6;
constexpr uint32_t kShapeCountMask = (1U << kShapeCountBits) - 1;

// A ListLink holds an item, the rest, and the whole as a tree once that was needed. A ListTree holds an item and the
// trees to its left and right. The `size` of both is the list's length.
constexpr size_t kListFields = 3;

constexpr bool is_blob(SymbolId symbol) { return symbol >= SymbolId::BigInt && symbol <= SymbolId::StringBuffer; }

// The terms that a node holds references to. Some may be no term.
std::span<Term> held_terms(Node* node);

}  // namespace kcore
