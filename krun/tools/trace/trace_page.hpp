// The page of --trace-html: the stepper and its record in one file.
#pragma once

#include <string>

#include "krun/tools/trace/run_record.hpp"

namespace krun {

// To the file that the session's options name. The run has taken so many `steps`, of which the record may lack the
// last.
void write_trace_page(Session& session, RunRecord& record, uint64_t steps, std::string ending);

}  // namespace krun
