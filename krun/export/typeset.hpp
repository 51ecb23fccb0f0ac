#pragma once

#include <string>

#include "krun/export/markup.hpp"
#include "krun/options.hpp"

namespace krun {

// Loads the definition and writes it as one document: its sentences, comments and prose in the order of their files.
std::string typeset(const Options& options, const Markup& markup);

}  // namespace krun
