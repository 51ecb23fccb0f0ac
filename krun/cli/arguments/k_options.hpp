#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace krun {

// Deals with those of K's options that are not ours: it respells those that we have under another name, drops those
// that only steer K's own build or back ends, and throws kcore::Error for those that would change a result.
// `command` is empty for a run.
void translate_k_options(std::vector<std::string>& words, std::string_view command);

}  // namespace krun
