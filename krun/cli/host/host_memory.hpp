#pragma once

#include <cstdint>
#include <string>

namespace krun {

// The bytes that this process can use before the system ends it: the machine's memory, or less in a container or a
// cluster's job. `root` is where /proc and /sys are.
uint64_t host_memory(const std::string& root = "");

}  // namespace krun
