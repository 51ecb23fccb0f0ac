// libFuzzer's entry point. FUZZ_TARGET chooses the target, so that one program serves them all.
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const char* const name = std::getenv("FUZZ_TARGET");
  static const fuzz::Target target = fuzz::target_named(name ? name : "definition");
  if (!target) std::abort();
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
