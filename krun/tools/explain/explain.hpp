// Says why a run did not finish.
#pragma once

#include "krun/session/session.hpp"

namespace krun {

// No rule applies, and `computations` are the contents of the k cells that hold neither nothing nor one result.
kcore::Diagnostic explain_stuck(Session& session, const std::vector<kcore::Term>& computations,
                                kcore::Severity severity);
kcore::Diagnostic explain_undefined_call(Session& session, const kcore::UndefinedCall& fault);

// For a run that a limit or Ctrl-C has stopped between two steps. This adds notes that say where in the program it
// was, and which rules were at work. It takes some more steps to find out, without input or output.
void explain_endless_run(Session& session, kcore::Diagnostic& message);
// The same for a run that was stopped inside a step, after this many. It repeats the run, or the start of a long one.
void explain_broken_off_run(Session& session, uint64_t steps, kcore::Diagnostic& message);

}  // namespace krun
