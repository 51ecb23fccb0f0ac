// The built-in functions that take any term apart. Each has an equation for every symbol that `names` has by now.
#pragma once

#include <string>

#include "krun/tools/export/maude/names.hpp"

namespace krun::maude {

// `operation` is one of K-REFLECTION's: label, arguments, apply or withArguments.
std::string reflection_equations(const kcore::Signature& signature, Names& names, std::string_view operation,
                                 const std::string& function);

std::string token_text_equations(const kcore::Signature& signature, Names& names, const std::string& function);

// Declares `#replace(TERM, MAP)`, which avoids capture. Throws kcore::Error.
std::string substitution_equations(const kcore::Definition& definition, Names& names);

}  // namespace krun::maude
