#pragma once

#include "krun/session.hpp"

namespace krun {

// For a run that a limit or Ctrl-C has stopped between two steps. If it is going round in a circle, this adds notes
// that say where. It takes some more steps to find out, without input or output.
void explain_endless_run(Session& session, kcore::Diagnostic& message);

}  // namespace krun
