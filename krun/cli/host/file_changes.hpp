// What --watch needs to know of files.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

namespace krun {

// It differs once the file has been saved again.
using FileStamp = std::array<int64_t, 3>;

// Nothing unless it is a regular file.
std::optional<FileStamp> stamp_of(const std::string& path);

// Lets each run read the same input, if that comes from a file.
class InputRewinder {
 public:
  InputRewinder();
  void rewind() const;

 private:
  int64_t start_;
};

}  // namespace krun
