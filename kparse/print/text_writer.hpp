#pragma once

#include <string>

#include "kparse/print/phrase.hpp"
#include "kparse/print/precedence.hpp"

namespace kparse {

struct TextOptions {
  Spacing spacing = Spacing::Even;
  Brackets brackets = Brackets::Needed;
  bool own_brackets_only = false;  // a program cannot use K's parentheses
  bool multiline = false;
  bool color = false;
  size_t max_depth = SIZE_MAX;   // what is deeper is written `...`
  size_t max_length = SIZE_MAX;  // stops soon after this many bytes
};

// Writes in the definition's own syntax.
std::string write_text(Phraser& phraser, Subject subject, const TextOptions& options);

}  // namespace kparse
