// The traversals that the others reuse. They look inside sequences and collections, and keep their own stack.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kcore/term/term.hpp"

namespace kcore {

// An application's arguments; the items of a sequence, List or Set; a Map's keys and values in turn.
std::vector<Term> children_of(const Term& term);
// A term of the same form as `model` over other children, which it moves from.
Term with_children(const Term& model, std::span<Term> children);

// Visits parents before children, left to right; `visit` says whether to look inside.
void for_each_subterm(const Term& term, const std::function<bool(const Term&)>& visit);

// Rebuilds from the leaves up. `rebuild` gets each subterm with its new children (none for a leaf).
Term transform(const Term& term, const std::function<Term(const Term& old, std::span<Term> children)>& rebuild);

}  // namespace kcore
