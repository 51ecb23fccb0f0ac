// How the debugger's commands name rules and places.
#pragma once

#include <string>
#include <vector>

#include "krun/tools/debug/timeline.hpp"

namespace krun {

// `name` is a label, a line of the definition or FILE:LINE. Throws kcore::Error if no rule is meant.
std::vector<const kcore::Origin*> rules_named(const Language& language, const std::string& name);

struct Breakpoint {
  // `place` is a line of the program, PROGRAM:LINE, a rule's label or DEFINITION:LINE. Throws kcore::Error.
  Breakpoint(const Session& session, const std::string& place);

  bool is_hit(const Moment& before, const Moment& after) const;

  std::string description;
  std::vector<const kcore::Origin*> rules;
  uint32_t line = 0;
};

// Nothing unless the text is all digits.
std::optional<uint64_t> as_number(std::string_view text);

}  // namespace krun
