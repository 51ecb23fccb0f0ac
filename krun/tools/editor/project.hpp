// Which definition a file belongs to. An editor opens single files, and says nothing of how they are run.
#pragma once

#include <optional>
#include <string>

#include "krun/session/kompiled.hpp"

namespace krun {

// By its ending.
bool is_definition_file(const std::string& path);

// The definition that the options name, if the file is part of it. Else the outermost of the files nearby that require
// it, or else the file itself. A NAME-kompiled folder beside that file gives it its options.
DefinitionPlace definition_with(Host& host, const Options& options, const std::string& path);

// The definition that the options name. Else the one that is named as the program's ending is, nearby or shipped.
// Else the only one in the program's folder.
std::optional<DefinitionPlace> definition_of_program(Host& host, const Options& options, const std::string& path);

}  // namespace krun
