// Small wrong versions of a definition. One that still gets full marks shows a case that the suite lacks.
#pragma once

#include <string>
#include <vector>

#include "krun/session/session.hpp"

namespace krun {

struct Mutant {
  kcore::Span span;  // in the definition that it was made from
  std::string replacement;
  std::string subject;  // "rule [add]"
  std::string change;   // "`+Int` becomes `-Int`"
};

// Of all but the prelude, in the order of the text. Some may not load.
std::vector<Mutant> make_mutants(const kcore::Definition& definition);

// For LoadOptions::revise: the file with the edit, if it is the one that the edit is for.
Source mutated(const Mutant& mutant, const Source& file);

}  // namespace krun
