#pragma once

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/chart/chart.hpp"
#include "kparse/inner/expectation.hpp"
#include "kparse/inner/program_spans.hpp"

namespace kparse {

// The term of a parsed program or ground text, built without recursion. With `markers` it may hold an expectation's
// markers; without, such text and an ambiguity are errors. With `warnings`, an ambiguity is one of those, and its
// first reading is taken.
kcore::Term build_term(kcore::Signature& signature, const Chart& chart, const Expectation* markers,
                       ProgramSpans* spans = nullptr, kcore::Diagnostics* warnings = nullptr);

}  // namespace kparse
