#pragma once

#include <span>

#include "kcore/term/signature.hpp"

namespace kcore {

// Applies the least overload of `symbol` that takes these arguments, which may be a greater one than `symbol`: a list
// of names is a list of expressions once a number is put into it. No term, and nothing moved, if there is none.
Term apply_any_overload(const Signature& signature, SymbolId symbol, std::span<Term> arguments);

}  // namespace kcore
