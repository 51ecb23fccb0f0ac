#include "krun/cli/host/file_changes.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

namespace krun {

std::optional<FileStamp> stamp_of(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  // Systems differ in what they call the time of a change with its nanoseconds.
  std::error_code error;
  const auto changed = std::filesystem::last_write_time(path, error).time_since_epoch().count();
  return FileStamp{static_cast<int64_t>(status.st_ino), status.st_size, static_cast<int64_t>(changed)};
}

InputRewinder::InputRewinder() : start_(lseek(STDIN_FILENO, 0, SEEK_CUR)) {}

void InputRewinder::rewind() const {
  if (start_ >= 0) lseek(STDIN_FILENO, start_, SEEK_SET);
}

}  // namespace krun
