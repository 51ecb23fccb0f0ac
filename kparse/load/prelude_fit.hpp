// The prelude is that of all versions of K at once. These keep what a definition does not expect out of its way.
#pragma once

#include "kparse/load/loading.hpp"

namespace kparse::load {

// False for a module marked `when-used(WORD ...)` unless the definition uses one of these words without declaring it.
// `WORD*` is any word that starts so.
bool is_called_for(const outer::Library& library, const outer::ModuleSyntax& module);

// A definition may declare a function that its own K lacked and the prelude has. Where both fit, its own is meant.
void yield_to_redeclarations(Loading& loading);

}  // namespace kparse::load
