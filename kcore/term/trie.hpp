// The general form of a map: a persistent trie over the keys' ranks, five bits a level from the top, with no node that
// has a single entry. So equal maps have equal tries, and neighbouring integers share a node. Keys of one rank, which
// is a collision of hashes, share a bucket in which they are sorted.
#pragma once

#include <functional>

#include "kcore/term/heap.hpp"

namespace kcore {

const Term* trie_find(const TrieEntry& root, const Term& key);
// Whether the key is new.
bool trie_put(TrieEntry& root, Term key, Term value);
// The key must be present.
void trie_remove(TrieEntry& root, const Term& key);
// As map_next_key.
Term trie_next_key(const TrieEntry& root, const Term& previous);
const Term& trie_last_key(const TrieEntry& root);
void trie_for_each(const TrieEntry& root, const std::function<void(const Term& key, const Term& value)>& visit);

}  // namespace kcore
