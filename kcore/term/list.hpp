// List. The front is a stack, so pushing and popping there take constant time; all else is logarithmic, amortised.
#pragma once

#include <span>
#include <vector>

#include "kcore/term/term.hpp"

namespace kcore {

constexpr Word kEmptyList = immediate(SymbolId::EmptyList);

inline Term empty_list() { return Term::adopt(kEmptyList); }
bool is_list(const Term& term);

Term make_list(std::span<const Term> items);
inline size_t list_size(const Term& list) { return list.is_node() ? list.node()->size : 0; }
std::vector<Term> list_items(const Term& list);
bool list_contains(const Term& list, const Term& item);

// Indices must be in range.
const Term& list_at(const Term& list, size_t index);
Term list_set(Term list, size_t index, Term item);
Term list_drop(Term list, size_t from_front, size_t from_back);
Term list_push_front(Term item, Term list);
Term list_push_back(Term list, Term item);
Term list_concat(Term front, Term back);

}  // namespace kcore
