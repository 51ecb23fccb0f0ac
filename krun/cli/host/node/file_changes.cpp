#include "krun/cli/host/file_changes.hpp"

#include <cstring>

#include "krun/wasm/script.hpp"

namespace krun {

std::optional<FileStamp> stamp_of(const std::string& path) {
  const std::optional<std::string> bytes = script::call_for_text("stampOf", {path});
  if (!bytes) return std::nullopt;
  FileStamp stamp;
  std::memcpy(stamp.data(), bytes->data(), sizeof stamp);
  return stamp;
}

InputRewinder::InputRewinder() : start_(script::call("keepInput") != 0 ? 0 : -1) {}

void InputRewinder::rewind() const {
  if (start_ >= 0) script::call("rewindInput");
}

}  // namespace krun
