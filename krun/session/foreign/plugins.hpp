// Finds and loads plug-ins, which provide the hooks that krun lacks. A definition never names a file.
#pragma once

#include <string>

#include "krun/session/host.hpp"
#include "krun/session/options.hpp"

namespace krun {

// Loads the plug-ins of the options, for as long as the process lasts, and fills RuleSet::foreign_hooks.
void bind_foreign_hooks(Host& host, const CompileOptions& options, const kcore::Definition& definition,
                        kcore::RuleSet& rules, kcore::Diagnostics& remarks);

// Whether a function names a hook that neither krun nor a loaded plug-in provides.
bool lacks_hook(const kcore::Definition& definition, const kcore::RuleSet& rules, kcore::SymbolId function);
std::string advice_on_missing_hook(Host& host, const std::string& hook);

}  // namespace krun
