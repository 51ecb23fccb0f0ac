#pragma once

#include <string>

#include "kcore/model/fix.hpp"

namespace kparse {

// Adds `imports NAME` below the header of the module whose whole text is `module`.
kcore::Fix adding_import(kcore::Span module, const std::string& name);

}  // namespace kparse
