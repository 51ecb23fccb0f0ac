#pragma once

#include <string>

#include "krun/tools/grade/suite.hpp"

namespace krun {

// The file that a submission, which may be a folder, stands for. Throws kcore::Error if that is not clear, or if it is
// a link that leads out of its folder, say to the reference definition.
std::string submitted_file(Host& host, const Suite& suite, std::string path);

}  // namespace krun
