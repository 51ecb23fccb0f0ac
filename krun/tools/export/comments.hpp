#pragma once

#include <vector>

#include "kcore/model/definition.hpp"

namespace krun {

// The comments that have lines of their own, without their markers. Lines that follow one another make one comment.
std::vector<kcore::Prose> find_comments(const kcore::SourceFile& file);

}  // namespace krun
