#pragma once

#include "kcore/symbolic/proof/campaign.hpp"
#include "krun/tools/symbolic/symbolic_session.hpp"

namespace krun {

// What the proved claims rest on without proof, and which of them say nothing.
kcore::Diagnostics what_was_trusted(SymbolicSession& session, const std::vector<kcore::symbolic::Verdict>& verdicts);

}  // namespace krun
