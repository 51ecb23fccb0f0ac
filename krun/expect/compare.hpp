#pragma once

#include "krun/session.hpp"

namespace krun {

// Where a configuration differs from an expectation, by cell and key; empty if the expectation holds.
kcore::Diagnostics compare(const Language& language, const kparse::Expectation& expectation,
                           const kcore::Term& configuration);

}  // namespace krun
