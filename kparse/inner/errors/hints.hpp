// Notes that name the likely fix for a parse that is stuck.
#pragma once

#include <string>
#include <string_view>

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/chart/chart.hpp"

namespace kparse {

// `token` is the one that the chart could not take, or empty at the end of the text. False if no hint applies.
bool add_hint(const Chart& chart, kcore::Span token, kcore::Diagnostic& diagnostic);

// How K begins the name of the operator that most languages spell `usual`: "=/=" for "!=". Empty if it has none.
std::string_view builtin_stem(std::string_view usual);
// K's operators for `usual`, as "`==Int` or `==K`". Empty if it has none.
std::string builtin_operators(std::string_view usual);

// The grammar's keywords and operators, to compare a misspelling with.
std::vector<std::string> known_words(const Grammar& grammar);

}  // namespace kparse
