#pragma once

#include "kcore/lower/plain_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// Turns the hooked symbols that build a Map, Set or List into flat collection patterns, and flattens computations.
// Where it is matched, `M[K <- V]` or `L[I <- V]` asks that the collection has that entry. Throws Error.
void flatten_collections(Vocabulary& vocabulary, PlainRule& rule);

}  // namespace kcore
