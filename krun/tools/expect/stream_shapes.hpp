// krun shows a stream cell as K 7 does: `ListItem(#ostream(1)) ListItem("off") ListItem(#buffer("hi"))`. Patterns and
// recorded results of older versions have it in other shapes.
#pragma once

#include <vector>

#include "kcore/model/definition.hpp"

namespace krun {

// The configuration as K 4.0 and as K 3.6 show it; nothing if it has no stream.
std::vector<kcore::Term> with_older_streams(const kcore::Definition& definition, const kcore::Term& configuration);

}  // namespace krun
