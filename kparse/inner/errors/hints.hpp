// Notes that name the likely fix for a parse that is stuck.
#pragma once

#include <string>
#include <string_view>

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/chart/chart.hpp"

namespace kparse {

// `token` is the one that the chart could not take, or empty at the end of the text. False if no hint applies.
bool add_hint(const Chart& chart, kcore::Span token, kcore::Diagnostic& diagnostic);

// For a program that does not parse at its sort, but would at another.
void note_other_sort_of_program(const Chart& chart, kcore::SortId sort, kcore::Diagnostic& diagnostic);

// Ends the message with the advice, and guesses an import for the module that has the chart's text.
void advise_import(const Chart& chart, const std::string& module, const std::string& advice,
                   kcore::Diagnostic& diagnostic);

// Whether the slot is what follows the separator of a list.
bool is_rest_of_list(const Grammar& grammar, uint32_t slot);

// How K begins the name of the operator that most languages spell `usual`: "=/=" for "!=". Empty if it has none.
std::string_view builtin_stem(std::string_view usual);
// K's operators for `usual`, as "`==Int` or `==K`". Empty if it has none.
std::string builtin_operators(std::string_view usual);

// The grammar's keywords and operators, to compare a misspelling with.
std::vector<std::string> known_words(const Grammar& grammar);

}  // namespace kparse
