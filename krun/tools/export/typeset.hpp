#pragma once

#include <string>

#include "krun/tools/export/export.hpp"
#include "krun/tools/export/markup.hpp"

namespace krun {

// Loads the definition and writes it as one document: its sentences, comments and prose in the order of their files.
Document typeset(Host& host, const Options& options, const Markup& markup);

}  // namespace krun
