#pragma once

#include <string>

#include "krun/tools/export/maude/names.hpp"

namespace krun::maude {

// Computations, collections and the wrappers of Maude's own data, with the variables of the equations below.
extern const std::string_view kBuiltInForms;

// The equations of a hooked function. Those that take any term apart cover the symbols that `names` has by now.
// Throws kcore::Error for a hook that has none.
std::string hook_equations(const kcore::Signature& signature, Names& names, Names::Use function);

// Whether the hook looks at its second argument only if its first leaves the answer open.
bool is_lazy(std::string_view hook);

}  // namespace krun::maude
