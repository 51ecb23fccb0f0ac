// A definition does not say which K it is for, but its text shows it.
#pragma once

#include <string>

#include "kparse/outer/library.hpp"

namespace kparse::load {

struct Evidence {
  std::string dialect = "k7";
  std::string reason;  // empty for k7
  kcore::Span span;
  // Whether it has what was usual in 2016 and stayed legal, such as `when` or no import of a builtin.
  bool may_be_older = false;
};

// Reads the user's modules as written. It parses no rule, so a slip in one cannot change the answer.
Evidence find_dialect(outer::Library& library);

}  // namespace kparse::load
