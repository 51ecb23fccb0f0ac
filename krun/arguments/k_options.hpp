#pragma once

#include <string>
#include <vector>

namespace krun {

// Takes out the options that only steer K's own build or back ends, so that existing Makefiles work. Throws
// kcore::Error for one of K's options that would change the result and that we lack.
void drop_k_options(std::vector<std::string>& words, bool is_kompile);

}  // namespace krun
