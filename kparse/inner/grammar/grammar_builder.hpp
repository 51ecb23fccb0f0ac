#pragma once

#include <memory>

#include "kparse/inner/grammar/grammar.hpp"

namespace kparse {

// The grammar of a module and its imports. A Ground grammar holds the whole definition, whatever the module.
std::unique_ptr<Grammar> build_grammar(const kcore::Definition& definition, kcore::ModuleId module,
                                       GrammarOptions options);

// Whether only the production's own module may write it.
bool is_private(const kcore::Definition& definition, const kcore::Production& production);

}  // namespace kparse
