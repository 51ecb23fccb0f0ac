// The page of --trace-html: the stepper and one record, in a single file.
#pragma once

#include <string>
#include <string_view>

#include "krun/session/session.hpp"

namespace krun {

// `record` is what RunRecord::finish gave.
std::string trace_page(const Session& session, std::string_view record);

}  // namespace krun
