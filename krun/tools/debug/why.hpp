// The debugger's "why not this rule?". The machine is at the step in question, and `choices` are its successors.
#pragma once

#include <vector>

#include "krun/session/session.hpp"

namespace krun {

kcore::Diagnostics why_not(Session& session, const std::vector<const kcore::Origin*>& rules,
                           const std::vector<kcore::Successor>& choices);
// The rules that apply, and those that come near.
kcore::Diagnostics why_not_others(Session& session, const std::vector<kcore::Successor>& choices);

}  // namespace krun
