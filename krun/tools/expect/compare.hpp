#pragma once

#include "krun/session/session.hpp"
#include "krun/tools/expect/scrutiny.hpp"

namespace krun {

// Under AnyName, a cell that only wraps others need not be one that the definition has.
enum class Wrappers : uint8_t { AsWritten, AnyName };

kparse::Expectation read_expectation(Language& language, kcore::Span text, Wrappers wrappers,
                                     Trust trust = Trust::Full);

bool holds(const Language& language, const kparse::Expectation& expectation, const kcore::Term& configuration,
           const Scrutiny& scrutiny = {});

// Where a configuration differs from an expectation, by cell and key; empty if the expectation holds.
kcore::Diagnostics compare(const Language& language, const kparse::Expectation& expectation,
                           const kcore::Term& configuration, const Scrutiny& scrutiny = {});

}  // namespace krun
