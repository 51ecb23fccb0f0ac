// The rules that were meant for a term, each with what kept it from applying. All lists have the nearest first.
#pragma once

#include <vector>

#include "krun/tools/explain/attempt.hpp"
#include "krun/tools/explain/causes.hpp"

namespace krun {

// `views` are the machine's.
StuckTerm examine(Session& session, const kcore::Term& computation, const std::vector<kcore::Machine::View>& views);

// The rules of a function, or the `anywhere` rules of a constructor.
std::vector<Attempt> near_equations(Session& session, const kcore::Term& call, const kcore::Machine::View* view);

// Adds a note for each of the nearest few.
void add_failures(kcore::Diagnostic& message, const Language& language, const std::vector<Attempt>& near,
                  size_t most = 3);

}  // namespace krun
