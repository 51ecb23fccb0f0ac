#pragma once

#include "kparse/kmaude/language.hpp"

namespace kparse::kmaude {

// Parses the modules' statements, and adds the configuration, the contexts and the rules to the model.
void add_statements(Language& language, const std::vector<const Module*>& modules);

}  // namespace kparse::kmaude
