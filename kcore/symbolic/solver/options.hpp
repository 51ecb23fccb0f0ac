#pragma once

#include <cstdint>
#include <string>

namespace kcore::symbolic {

struct SolverOptions {
  bool is_off = false;
  std::string program = "z3";
  std::string prelude;           // SMT-LIB that comes before all questions
  uint64_t milliseconds = 2000;  // for one question
};

}  // namespace kcore::symbolic
