#pragma once

#include "kparse/kmaude/term_parser.hpp"

namespace kparse::kmaude {

// What says how the configuration is: any of these may be missing.
struct ConfigurationSources {
  const Node* structure = nullptr;  // after `kconf`
  const Node* start = nullptr;      // the equation that gives a program its first configuration
  std::vector<const Node*> rules;   // a cell that one of them makes or removes is optional
};

// Throws kcore::Error.
void declare_configuration(Language& language, const ConfigurationSources& sources);

}  // namespace kparse::kmaude
