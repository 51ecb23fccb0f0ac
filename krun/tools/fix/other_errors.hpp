#pragma once

#include "krun/tools/fix/candidate.hpp"

namespace krun {

// Whether a fix for `fault`, which is one of `all`, may be offered although other errors stay. It may not if they could
// come from the same slip, which the fix would then only cover up.
bool stands_alone(const kcore::Definition& definition, const kcore::Diagnostics& all, const kcore::Diagnostic& fault,
                  const Candidate& candidate);

}  // namespace krun
