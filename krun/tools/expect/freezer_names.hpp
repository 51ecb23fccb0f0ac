// K prints the context `HOLE / x` as `#freezer_/_1 ( x )`, with a name that differs from one version to the next.
#pragma once

#include "krun/session/session.hpp"

namespace krun {

// Gives each such name in the text a production, whose terms are frozen contexts, so that an expectation can have it.
void declare_freezer_names(Language& language, std::string_view text);

}  // namespace krun
