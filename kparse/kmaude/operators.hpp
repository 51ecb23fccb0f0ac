#pragma once

#include "kparse/kmaude/language.hpp"

namespace kparse::kmaude {

// Declares the modules' sorts, cell labels and operators, and adds their productions and symbols to the model.
// A construct of the language gets two productions for one symbol: as declared, for programs, and over K, for rules.
void declare_signature(Language& language, const std::vector<const Module*>& modules);

}  // namespace kparse::kmaude
