// What --mutants found. Every text ends with a newline.
#pragma once

#include "krun/tools/grade/mutants.hpp"

namespace krun {

struct MutantFindings {
  std::vector<Mutant> survivors;  // those with full marks
  size_t tried = 0;               // those that load
  bool interrupted = false;
};

// Each survivor as the lines that it changes.
std::string mutant_text(const MutantFindings& findings, bool color);
std::string mutant_json(const MutantFindings& findings);

}  // namespace krun
