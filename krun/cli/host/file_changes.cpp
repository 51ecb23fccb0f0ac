#include "krun/cli/host/file_changes.hpp"

#include <sys/stat.h>
#include <unistd.h>

namespace krun {

std::optional<FileStamp> stamp_of(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return FileStamp{static_cast<int64_t>(status.st_ino), status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

InputRewinder::InputRewinder() : start_(lseek(STDIN_FILENO, 0, SEEK_CUR)) {}

void InputRewinder::rewind() const {
  if (start_ >= 0) lseek(STDIN_FILENO, start_, SEEK_SET);
}

}  // namespace krun
