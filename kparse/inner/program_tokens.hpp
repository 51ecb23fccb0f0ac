#pragma once

#include <vector>

#include "kcore/model/source.hpp"
#include "kcore/term/ids.hpp"

namespace kparse {

struct Language;

// A token of a program, or a comment.
struct ProgramToken {
  kcore::Span span;
  kcore::ProductionId production = kcore::ProductionId::None;  // the first that has it; none for a comment
};

// By the longest match, whether or not the text parses. What is no token is left out.
std::vector<ProgramToken> scan_tokens(Language& language, kcore::Span text);

}  // namespace kparse
