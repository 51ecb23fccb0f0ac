#include "kcore/term/trie.hpp"

#include <bit>

namespace kcore {
namespace {

constexpr uint32_t kLevelBits = 5;
constexpr uint32_t kBucket = UINT32_MAX;  // as a node's shift; its prefix is then the whole rank

// Small integers in order, then nodes by hash, then the other immediates in the order that records keep.
uint64_t rank_of(const Term& key) {
  if (key.is_small()) return static_cast<uint64_t>(key.small_value() - kSmallMin);
  return key.is_node() ? uint64_t{2} << 62 | hash_of(key) : uint64_t{3} << 62 | key.word() >> 3;
}

TrieNode* child_of(const TrieEntry& entry) { return static_cast<TrieNode*>(entry.value.node()); }
uint64_t prefix_at(uint64_t rank, uint32_t shift) { return rank >> shift >> kLevelBits << kLevelBits << shift; }
uint32_t bit_at(uint64_t rank, uint32_t shift) { return 1U << (rank >> shift & ((1U << kLevelBits) - 1)); }
size_t position_of(const TrieNode* node, uint32_t bit) { return std::popcount(node->occupied & (bit - 1)); }

bool covers(const TrieNode* node, uint64_t rank) {
  return node->prefix == (node->shift == kBucket ? rank : prefix_at(rank, node->shift));
}

// Where the key is or would go in a node that covers it.
struct Place {
  size_t position;
  bool occupied;
  uint32_t bit;
};

Place place_in(TrieNode* node, const Term& key, uint64_t rank) {
  if (node->shift != kBucket) {
    const uint32_t bit = bit_at(rank, node->shift);
    return {position_of(node, bit), (node->occupied & bit) != 0, bit};
  }
  size_t position = 0;
  while (position < node->size && compare(node->entries()[position].key, key) < 0) ++position;
  return {position, position < node->size && node->entries()[position].key == key, 0};
}

TrieEntry make_node(size_t size, uint64_t prefix, uint32_t occupied, uint32_t shift) {
  auto* node = static_cast<TrieNode*>(allocate_node(SymbolId::TrieNode, size, 2 + 2 * size));
  node->prefix = prefix;
  node->occupied = occupied;
  node->shift = shift;
  for (size_t index = 0; index < size; ++index) new (node->entries() + index) TrieEntry;
  return {Term(), Term::adopt(node)};
}

// Replaces the entry's node by its own copy with a gap opened (+1) or an entry dropped (-1) at `position`.
TrieNode* reshape(TrieEntry& entry, int growth, size_t position, uint32_t bit) {
  TrieNode* old = child_of(entry);
  TrieEntry made = make_node(static_cast<int64_t>(old->size) + growth, old->prefix, old->occupied ^ bit, old->shift);
  TrieEntry* target = child_of(made)->entries();
  for (size_t index = 0; index < old->size; ++index) {
    if (index == position && growth < 0) continue;
    if (index == position && growth > 0) ++target;
    TrieEntry& source = old->entries()[index];
    if (old->references == 1) {
      *target++ = std::move(source);
    } else {
      *target++ = source;
    }
  }
  entry = std::move(made);
  return child_of(entry);
}

TrieNode* own(TrieEntry& entry) {
  TrieNode* node = entry.value.is_unique() ? child_of(entry) : reshape(entry, 0, 0, 0);
  node->hash = 0;
  return node;
}

// Puts a new node over an entry and a key that lies outside it.
void split(TrieEntry& entry, TrieEntry added, uint64_t rank) {
  const uint64_t other = entry.key ? rank_of(entry.key) : child_of(entry)->prefix;
  const uint32_t shift = rank == other ? kBucket : (std::bit_width(rank ^ other) - 1) / kLevelBits * kLevelBits;
  const bool added_first = rank == other ? compare(added.key, entry.key) < 0 : rank < other;
  TrieEntry made = shift == kBucket
                       ? make_node(2, rank, 0, shift)
                       : make_node(2, prefix_at(rank, shift), bit_at(rank, shift) | bit_at(other, shift), shift);
  child_of(made)->entries()[added_first ? 1 : 0] = std::move(entry);
  child_of(made)->entries()[added_first ? 0 : 1] = std::move(added);
  entry = std::move(made);
}

}  // namespace

const Term* trie_find(const TrieEntry& root, const Term& key) {
  if (!root.value) return nullptr;
  if (root.key.word() == key.word()) return &root.value;
  const uint64_t rank = rank_of(key);
  if (root.key && rank_of(root.key) != rank) return nullptr;
  const TrieEntry* entry = &root;
  while (!entry->key) {
    const Place place = place_in(child_of(*entry), key, rank);
    if (!place.occupied) return nullptr;
    entry = child_of(*entry)->entries() + place.position;
  }
  return entry->key == key ? &entry->value : nullptr;
}

bool trie_put(TrieEntry& root, Term key, Term value) {
  // A lone key is hashed only when another comes, which spares the only thread of a run.
  if (!root.value) {
    root = {std::move(key), std::move(value)};
    return true;
  }
  const uint64_t rank = rank_of(key);
  TrieEntry* entry = &root;
  while (entry->value && !entry->key && covers(child_of(*entry), rank)) {
    const Place place = place_in(child_of(*entry), key, rank);
    entry = (place.occupied ? own(*entry) : reshape(*entry, 1, place.position, place.bit))->entries() + place.position;
  }
  if (!entry->value) {
    *entry = {std::move(key), std::move(value)};
  } else if (entry->key == key) {
    entry->value = std::move(value);
    return false;
  } else {
    split(*entry, {std::move(key), std::move(value)}, rank);
  }
  return true;
}

void trie_remove(TrieEntry& root, const Term& key) {
  if (root.key) {
    root = {};
    return;
  }
  TrieNode* node = child_of(root);
  const Place place = place_in(node, key, rank_of(key));
  if (!node->entries()[place.position].key) {
    trie_remove(own(root)->entries()[place.position], key);
  } else if (node->size == 2) {
    root = TrieEntry(node->entries()[1 - place.position]);
  } else {
    reshape(root, -1, place.position, place.bit);
  }
}

Term trie_next_key(const TrieEntry& root, const Term& previous) {
  const uint64_t rank = previous && !root.key ? rank_of(previous) : 0;
  const TrieEntry* next = previous ? nullptr : &root;
  for (const TrieEntry* entry = &root; previous && !entry->key;) {
    TrieNode* node = child_of(*entry);
    const size_t position = place_in(node, previous, rank).position;
    entry = node->entries() + position;
    if (position + 1 < node->size) next = entry + 1;
  }
  if (!next) return {};
  while (!next->key) next = child_of(*next)->entries();
  return next->key;
}

const Term& trie_last_key(const TrieEntry& root) {
  const TrieEntry* entry = &root;
  while (!entry->key) entry = child_of(*entry)->entries() + child_of(*entry)->size - 1;
  return entry->key;
}

void trie_for_each(const TrieEntry& root, const std::function<void(const Term&, const Term&)>& visit) {
  if (root.key) {
    visit(root.key, root.value);
  } else if (root.value) {
    for (const TrieEntry& entry : std::span(child_of(root)->entries(), child_of(root)->size))
      trie_for_each(entry, visit);
  }
}

}  // namespace kcore
