// The limit on memory. It counts the bytes that operator new and GMP hold rather than asking the system, so that a run
// meets it at the same step on a busy machine as on an idle one.
#pragma once

#include <cstddef>
#include <optional>

namespace krun {

// Allows this much more than is in use now; three quarters of host_memory() if no amount is given. Past that,
// allocation throws std::bad_alloc, and the limit rises a little so that the failure can be reported.
void limit_memory(std::optional<double> mib);
bool memory_limit_was_reached();
size_t memory_in_use();
size_t peak_memory();

}  // namespace krun
