// Labels as terms, as the K of 2016 has them: tokens such as '_+_.
#pragma once

#include <string_view>
#include <vector>

#include "kcore/term/signature.hpp"

namespace kcore {

// Of the constructor for a label over a List, where no production has that label.
constexpr std::string_view kApplicationLabel = "#KApply";

// The symbols that have this label and this many arguments. An overload comes before those that are lesser.
std::vector<SymbolId> symbols_of_label(const Signature& signature, const Term& label, size_t arity);

}  // namespace kcore
