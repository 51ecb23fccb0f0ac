#include "kcore/term/table.hpp"

#include <algorithm>
#include <cstring>

#include "kcore/term/pages.hpp"
#include "kcore/term/trie.hpp"

namespace kcore {
namespace {

// An array this short is copied when shared, and searched from its start.
constexpr uint64_t kShortArray = 32;

TableNode* table_of(const Term& table) { return static_cast<TableNode*>(table.node()); }

// Out of any range for a key that is no index.
uint64_t index_in(const Term& key) { return key.is_small() ? static_cast<uint64_t>(key.small_value()) : UINT64_MAX; }
bool is_dense_enough(uint64_t largest_index, uint64_t entries) { return largest_index < 2 * entries + 8; }

void grow_array(TableNode* table, uint64_t limit) {
  table->dense =
      static_cast<Term*>(grow_array_memory(table->dense, table->dense_limit * sizeof(Term), limit * sizeof(Term)));
  table->dense_limit = limit;
}

void become_trie(const Term& term) {
  TrieEntry root;
  table_for_each(term, [&](const Term& key, const Term& value) { trie_put(root, key, value); });
  TableNode* table = table_of(term);
  std::destroy_n(table->dense, table->dense_limit);
  free_array_memory(table->dense, table->dense_limit * sizeof(Term));
  table->dense = nullptr;
  table->dense_limit = 0;
  table->root = std::move(root);
  table->writes = 0;
}

void become_array_if_dense(TableNode* table) {
  table->writes = 0;
  const uint64_t last = index_in(trie_last_key(table->root));
  if (!is_dense_enough(last, table->size) || index_in(trie_next_key(table->root, Term())) > last) return;
  grow_array(table, last + 1);
  trie_for_each(table->root, [&](const Term& key, const Term& value) { table->dense[index_in(key)] = value; });
  table->root = {};
}

TableNode* own(Term& term) {
  if (!term.is_unique()) {
    const TableNode* shared = table_of(term);
    if (shared->dense_limit > kShortArray) become_trie(term);
    Term copy = new_table(shared->symbol);
    TableNode* table = table_of(copy);
    table->size = shared->size;
    table->root = shared->root;
    if (shared->dense) {
      grow_array(table, shared->dense_limit);
      std::copy_n(shared->dense, shared->dense_limit, table->dense);
    }
    term = std::move(copy);
  }
  term.node()->hash = 0;
  return table_of(term);
}

}  // namespace

Term new_table(SymbolId symbol) {
  auto* table = static_cast<TableNode*>(allocate_node(symbol, 0, (sizeof(TableNode) - sizeof(Node)) / sizeof(Word)));
  std::memset(words_of(table), 0, sizeof(TableNode) - sizeof(Node));
  return Term::adopt(table);
}

const Term* table_find(const Term& term, const Term& key) {
  const TableNode* table = table_of(term);
  const uint64_t index = index_in(key);
  if (index < table->dense_limit) return table->dense[index] ? table->dense + index : nullptr;
  return trie_find(table->root, key);
}

Term table_put(Term term, Term key, Term value) {
  TableNode* table = own(term);
  const uint64_t index = index_in(key);
  if (table->dense && index >= table->dense_limit) {
    if (is_dense_enough(index, table->size)) {
      grow_array(table, index + index / 2 + 4);
    } else {
      become_trie(term);
    }
  }
  if (table->dense) {
    if (!table->dense[index]) ++table->size;
    table->dense[index] = std::move(value);
    return term;
  }
  if (trie_put(table->root, std::move(key), std::move(value))) ++table->size;
  if (++table->writes > table->size / 2 + 4) become_array_if_dense(table);
  return term;
}

Term table_remove(Term term, const Term& key) {
  TableNode* table = own(term);
  if (table->dense_limit > kShortArray) become_trie(term);
  if (table->dense) {
    table->dense[index_in(key)] = Term();
  } else {
    trie_remove(table->root, key);
  }
  table->writes = 0;
  --table->size;
  return term;
}

Term table_next_key(const Term& term, const Term& previous) {
  const TableNode* table = table_of(term);
  if (!table->dense) return trie_next_key(table->root, previous);
  for (uint64_t index = previous ? index_in(previous) + 1 : 0; index < table->dense_limit; ++index) {
    if (table->dense[index]) return Term::small(static_cast<int64_t>(index));
  }
  return {};
}

void table_for_each(const Term& term, const std::function<void(const Term&, const Term&)>& visit) {
  const TableNode* table = table_of(term);
  trie_for_each(table->root, visit);
  for (uint64_t index = 0; index < table->dense_limit; ++index) {
    if (table->dense[index]) visit(Term::small(static_cast<int64_t>(index)), table->dense[index]);
  }
}

}  // namespace kcore
