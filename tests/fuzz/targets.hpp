// What the fuzzer runs. Each target must give a result or a kcore::Error for any bytes.
#pragma once

#include <string_view>

namespace fuzz {

using Target = void (*)(std::string_view bytes);

// Null for a name that README.md does not list.
Target target_named(std::string_view name);

}  // namespace fuzz
