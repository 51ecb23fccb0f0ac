// krun check --fix
#pragma once

#include "krun/session/kompiled.hpp"

namespace krun {

// Makes the fixes that are certain, one after the other, and then writes each changed file whole. A file keeps its line
// ends and its encoding. The result has a note for each fix, and a warning for each file that could not keep them.
kcore::Diagnostics apply_certain_fixes(Host& host, const DefinitionPlace& place);

}  // namespace krun
