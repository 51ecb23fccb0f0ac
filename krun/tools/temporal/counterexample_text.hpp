// A counterexample as the plain machine takes it: in the words of --trace, and as the page of --trace-html.
#pragma once

#include <string>

#include "kcore/search/temporal/counterexample.hpp"
#include "krun/tools/temporal/property.hpp"

namespace krun {

// The machine must be at its first state. It is left at the end of the path. The page is written if the options ask.
std::string show_counterexample(Session& session, const Property& property, const kcore::Counterexample& run);

}  // namespace krun
