// Equal terms hash alike whatever their form: a map's hash is a sum over its entries, and a list's a polynomial in its
// items, so both can be put together from the hashes cached in their parts.
#include <boost/container/small_vector.hpp>
#include <functional>

#include "kcore/term/heap.hpp"
#include "kcore/term/record.hpp"

namespace kcore {
namespace {

constexpr uint32_t kListBase = 0x2C9277B5;

uint32_t mix(uint64_t value) {
  value = (value ^ value >> 32) * 0xD6E8FEB86659FD93;
  value = (value ^ value >> 32) * 0xD6E8FEB86659FD93;
  return value >> 34;
}

uint32_t combine(uint32_t first, uint32_t second) { return mix(uint64_t{first} << 32 | second); }

uint32_t known_hash(const Term& term) {
  return term.is_node() ? term.node()->hash & Node::kHashBits : mix(term.word());
}

uint32_t entry_hash(const Term& key, const Term& value) {
  if (key) return combine(known_hash(key), known_hash(value));
  return value ? known_hash(value) : 0;
}

uint32_t list_hash(const Term& list) { return list.is_node() ? known_hash(list) : 0; }

uint32_t list_base_to_the(uint32_t exponent) {
  uint32_t result = 1;
  for (uint32_t base = kListBase; exponent != 0; exponent >>= 1, base *= base) {
    if (exponent & 1) result *= base;
  }
  return result;
}

uint32_t hash_from_parts(Node* node) {
  const std::span<Term> parts = held_terms(node);
  uint32_t hash = 0;
  switch (node->symbol) {
    case SymbolId::MapRecord: {
      const std::span<const Word> keys = shape_keys(Shape{node->size});
      for (size_t index = 0; index < keys.size(); ++index) hash += entry_hash(view(keys[index]), parts[index]);
      return hash;
    }
    case SymbolId::MapTable:
    case SymbolId::SetTable:
      if (static_cast<TableNode*>(node)->dense) {
        for (size_t index = 0; index < parts.size(); ++index) {
          if (parts[index]) hash += entry_hash(Term::small(static_cast<int64_t>(index)), parts[index]);
        }
        return hash;
      }
      [[fallthrough]];
    case SymbolId::TrieNode:
      for (size_t index = 0; index < parts.size(); index += 2) hash += entry_hash(parts[index], parts[index + 1]);
      return hash;
    case SymbolId::ListLink: return mix(known_hash(parts[0])) + kListBase * list_hash(parts[1]);
    case SymbolId::ListTree: {
      const uint32_t before = parts[1].is_node() ? parts[1].node()->size : 0;
      return list_hash(parts[1]) +
             list_base_to_the(before) * (mix(known_hash(parts[0])) + kListBase * list_hash(parts[2]));
    }
    default:
      hash = index_of(node->symbol);
      if (is_blob(node->symbol)) {
        return mix(hash + std::hash<std::string_view>()({static_cast<BlobNode*>(node)->data(), node->size}));
      }
      for (const Term& part : parts) hash = combine(hash, known_hash(part));
      return hash;
  }
}

bool needs_hash(const Term& term) { return term.is_node() && !(term.node()->hash & Node::kHashed); }

}  // namespace

uint32_t hash_of(const Term& term) {
  if (!needs_hash(term)) return known_hash(term);
  boost::container::small_vector<Node*, 32> pending{term.node()};
  while (!pending.empty()) {
    Node* node = pending.back();
    const size_t before = pending.size();
    if (!(node->hash & Node::kHashed)) {
      for (const Term& part : held_terms(node)) {
        if (needs_hash(part)) pending.push_back(part.node());
      }
      if (pending.size() != before) continue;
      node->hash |= Node::kHashed | (hash_from_parts(node) & Node::kHashBits);
    }
    pending.pop_back();
  }
  return known_hash(term);
}

}  // namespace kcore
