#pragma once

#include <string_view>

#include "kcore/model/diagnostic.hpp"

namespace krun {

// The first line in which what a program wrote differs from what was wanted. White space at the very end is free.
kcore::Diagnostics output_differences(std::string_view wanted, std::string_view actual);

}  // namespace krun
