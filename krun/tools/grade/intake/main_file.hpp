// Finds the file to grade among all that was handed in. If there is a choice, it either has a reason, which goes into
// the work's notes, or throws kcore::Error with the files that it saw.
#pragma once

#include "krun/tools/grade/intake/work.hpp"

namespace krun {

// How the reference is called. Either may be empty.
struct UsualNames {
  std::string file;
  std::string main_module;
};

Source choose_program(Work& work);

// How to load the definition. The result refers to `work`.
Options choose_definition(Host& host, Work& work, const kparse::LoadOptions& load, const UsualNames& usual);

}  // namespace krun
