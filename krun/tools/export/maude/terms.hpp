#pragma once

#include <string>

#include "krun/tools/export/maude/names.hpp"

namespace krun::maude {

// A term without cells. `place` is blamed for a value that Maude lacks. Throws kcore::Error.
std::string term_text(const kcore::Signature& signature, Names& names, const kcore::Term& term, kcore::Span place);

}  // namespace krun::maude
