// In place of tools/grade/intake/archive.cpp, since libarchive is not built for WebAssembly.
#include "krun/tools/grade/intake/archive.hpp"

#include <fmt/core.h>

namespace krun {

std::vector<HandedFile> unpack(Host& /*host*/, const HandedFile& archive, const ArchiveLimits& /*limits*/,
                               Unpacking /*unpacking*/) {
  throw kcore::Error(
      {}, fmt::format("cannot unpack the archive '{}': krun.js reads no archives; unpack it first", archive.path));
}

}  // namespace krun
