// Why a claim was not proved, in the terms of its program.
#pragma once

#include "kcore/symbolic/proof/campaign.hpp"
#include "krun/tools/symbolic/symbolic_session.hpp"

namespace krun {

kcore::Diagnostic explain_failure(SymbolicSession& session, const kcore::symbolic::Verdict& verdict);

// What tells a node from its siblings, such as "[less-true] imp1.kdef:58, if 0 <Int N".
std::string way_text(SymbolicSession& session, const kcore::symbolic::ProofNode& node);
// The top of each <k> that has work in it, or else all of the term.
std::string place_text(SymbolicSession& session, const kcore::Term& configuration);

}  // namespace krun
