// Compares the final configurations of a graded run with what its case wants.
//
// The reference reads the expectation, and the configurations are translated into its terms. Only where it cannot do
// so does the graded definition read the expectation itself, and then its formats, aliases and overloads are ignored.
#pragma once

#include "krun/tools/grade/reference.hpp"

namespace krun {

// Whose definition runs.
enum class Author : uint8_t { Teacher, Student };

struct FinalStates {
  Language& language;
  Author author;
  std::vector<kcore::Term> configurations;  // one, unless the case is a search
};

struct StateDifferences {
  kcore::Diagnostics faults;  // empty if the case holds
  std::string actual;         // to show beside the expectation
};

// The case has `expect` or `outcomes`. The reference may be null.
StateDifferences compare_final_states(const FinalStates& states, const Suite& suite, const Case& item,
                                      Reference* reference);

// Whether the reference forbids stuck runs, and would call this one stuck. A single term of the submission's own making
// may be its form of a value, so that is not held against it.
bool is_stuck_for(Reference& reference, const FinalStates& states);

// What --record writes.
std::string recorded_text(const FinalStates& states, const Suite& suite, const Case& item);

Census census_of(const FinalStates& states);

}  // namespace krun
