// Map and Set. An update leaves other holders' view alone, and happens in place if it is given the only reference:
// pass with std::move. A Set is a map whose values are all `true`. A bag of cells is a Map from cell to count.
// Entries come in one order whatever the history of the map: small integers ascending, then the rest.
#pragma once

#include <utility>
#include <vector>

#include "kcore/term/term.hpp"

namespace kcore {

constexpr Word kEmptyMap = immediate(SymbolId::EmptyMap);
constexpr Word kEmptySet = immediate(SymbolId::EmptySet);

inline Term empty_map() { return Term::adopt(kEmptyMap); }
inline Term empty_set() { return Term::adopt(kEmptySet); }
bool is_map(const Term& term);
bool is_set(const Term& term);

// These serve both.
// A map or set that keeps its entries in an array, by keys that are small integers.
bool is_array(const Term& term);
size_t map_size(const Term& map);
// Null if absent. The pointer lasts until this map, or one that shares it, is next updated.
const Term* map_find(const Term& map, const Term& key);
Term map_put(Term map, Term key, Term value);
Term map_remove(Term map, const Term& key);
// The key after `previous`, which the map holds; the first when that is no term; no term at the end.
Term map_next_key(const Term& map, const Term& previous);
std::vector<std::pair<Term, Term>> map_entries(const Term& map);
std::vector<Term> map_keys(const Term& map);

inline Term set_insert(Term set, Term element) {
  return map_put(std::move(set), std::move(element), Term::boolean(true));
}
inline bool set_contains(const Term& set, const Term& element) { return map_find(set, element) != nullptr; }

Term bag_add(Term bag, Term element);
// Removes one occurrence of an element that the bag holds.
Term bag_take(Term bag, const Term& element);

}  // namespace kcore
