// A map that is no record: an array while its keys are dense indices and it has one holder, a trie otherwise. Each
// change of form is paid for by the updates before it. The form is invisible, so it may change under other holders.
#pragma once

#include <functional>

#include "kcore/term/heap.hpp"

namespace kcore {

// With no entries, which only table_put may see.
Term new_table(SymbolId symbol);
const Term* table_find(const Term& table, const Term& key);
Term table_put(Term table, Term key, Term value);
// The key must be present, and not the only one.
Term table_remove(Term table, const Term& key);
Term table_next_key(const Term& table, const Term& previous);
void table_for_each(const Term& table, const std::function<void(const Term& key, const Term& value)>& visit);

}  // namespace kcore
