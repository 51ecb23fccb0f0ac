// K's workflow. A NAME-kompiled folder holds no compiled code, only where the definition is and how to load it: loading
// is quick, and so a run never uses a stale definition.
#pragma once

#include <string>

#include "krun/session/host.hpp"
#include "krun/session/options.hpp"

namespace krun {

struct DefinitionPlace {
  std::string name;  // a path or a shipped language
  kparse::LoadOptions load;
  CompileOptions compile;
  kparse::Source text;  // of the main file, if it has been read already
};

// Looks through a NAME-kompiled folder, if that is what Options::definition stands for.
DefinitionPlace locate_definition(Host& host, const Options& options);

// Those in a folder.
std::vector<std::string> kompiled_folders_in(Host& host, const std::string& parent);

// The folder that `kompile` makes for this definition.
std::string kompiled_folder(const DefinitionPlace& place, const Options& options);
// Fills that folder, which exists.
void write_kompiled(Host& host, const DefinitionPlace& place, const std::string& folder);

}  // namespace krun
