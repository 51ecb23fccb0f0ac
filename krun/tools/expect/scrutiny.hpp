// How far a comparison with an expectation may rely on the definition that it is made in.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

namespace krun {

enum class Trust : uint8_t {
  Full,        // whoever wrote the expectation also wrote the definition, and ran it
  Translated,  // the same, but the configuration is a stranger's, translated into this definition
  None,        // a stranger wrote the definition, so its formats, aliases and overloads count for nothing
};

// How many cells of each name a run ends with. Of a search, the most in any outcome.
using Census = std::map<std::string, size_t>;

struct Scrutiny {
  Trust trust = Trust::Full;
  // How many cells of a name there may be where the expectation lists fewer, and has no `...` for the others.
  // Without this, any number; each of them could then hold another guess.
  std::optional<Census> most_instances;
};

}  // namespace krun
