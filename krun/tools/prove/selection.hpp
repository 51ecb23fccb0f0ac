// Which claims are to be proved, and which are trusted.
#pragma once

#include "kcore/symbolic/proof/campaign.hpp"
#include "krun/session/session.hpp"

namespace krun {

// In the order of the source, with all that they depend on. Throws kcore::Error for a label that no claim has.
std::vector<kcore::symbolic::Verdict> select_claims(const Language& language, const kcore::Theory& theory,
                                                    const ProofOptions& options);

// "the claim `sum`", or "the claim at spec.k:12".
std::string claim_title(const kcore::WholeRule& claim);

}  // namespace krun
