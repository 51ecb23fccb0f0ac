#pragma once

#include "kcore/symbolic/proof/campaign.hpp"
#include "krun/tools/symbolic/symbolic_session.hpp"

namespace krun {

// For Graphviz: a tree for each claim, whose nodes are the places at which paths divide and end.
std::string proof_graph(SymbolicSession& session, const std::vector<kcore::symbolic::Verdict>& verdicts);

}  // namespace krun
