// Says why a run did not finish.
#pragma once

#include "krun/session/session.hpp"

namespace krun {

// No rule applies, and `computations` are the contents of the k cells that hold neither nothing nor one result.
kcore::Diagnostic explain_stuck(Session& session, const std::vector<kcore::Term>& computations,
                                kcore::Severity severity);
kcore::Diagnostic explain_undefined_call(Session& session, const kcore::UndefinedCall& fault);

// For a run that a limit or Ctrl-C has stopped between two steps. If it is going round in a circle, this adds notes
// that say where. It takes some more steps to find out, without input or output.
void explain_endless_run(Session& session, kcore::Diagnostic& message);

}  // namespace krun
