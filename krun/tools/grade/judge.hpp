// Runs one case and judges it. The caller sees to the limits on time and memory.
#pragma once

#include "krun/tools/grade/options.hpp"
#include "krun/tools/grade/result.hpp"
#include "krun/tools/run/outcome.hpp"

namespace krun {

// `program` stands in where the case names none. Under --record nothing is compared, and the `actual` texts of the
// result are what to write, in full.
CaseResult judge(Language& language, const Suite& suite, const Case& item, const Source& program,
                 const GradeOptions& grade);

CaseResult failure(Verdict verdict, const kcore::Diagnostics& diagnostics);
// For the exception that is being handled.
CaseResult current_failure(Host& host, const Limits& limits);

}  // namespace krun
