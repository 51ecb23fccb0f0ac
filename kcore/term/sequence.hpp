// Computations. As a term, `a ~> b` is Sequence(a, Sequence(b, .K)), a single item is just that item, and no item is
// itself a sequence. A *stack* is the same but for the single item, which is Sequence(a, .K): that is the form of a
// sequence's tail, and of a cell of sort K while the machine runs.
#pragma once

#include <span>
#include <vector>

#include "kcore/term/term.hpp"

namespace kcore {

constexpr Word kEmptySequence = immediate(SymbolId::EmptySequence);

inline Term empty_sequence() { return Term::adopt(kEmptySequence); }
inline bool is_sequence(const Term& term) { return term.is(SymbolId::Sequence) || term.word() == kEmptySequence; }

// Joins computations, flattening those that are sequences.
Term make_sequence(std::span<const Term> parts);
std::vector<Term> sequence_items(const Term& computation);

// Puts a computation on a stack, in time proportional to the computation alone.
Term push_computation(Term computation, Term stack);
inline Term to_stack(Term computation) { return push_computation(std::move(computation), empty_sequence()); }
Term from_stack(Term stack);

}  // namespace kcore
