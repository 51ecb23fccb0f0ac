#include "krun/cli/host/host_memory.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace krun {
namespace {

// Empty if there is no such file.
std::string read_system_file(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return "";
  std::array<char, 4096> bytes;
  const ssize_t count = read(descriptor, bytes.data(), bytes.size());
  close(descriptor);
  return {bytes.data(), static_cast<size_t>(std::max<ssize_t>(count, 0))};
}

// The least limit of the control group that follows `key` in `membership`, and of the groups above it.
uint64_t group_limit(std::string_view membership, std::string_view key, const std::string& mount, const char* file) {
  uint64_t least = UINT64_MAX;
  const size_t found = membership.find(key);
  if (found == membership.npos) return least;
  std::string_view group = membership.substr(found + key.size());
  group = group.substr(0, group.find('\n'));
  if (group == "/") group = "";
  for (;; group = group.substr(0, group.rfind('/'))) {
    const std::string text = read_system_file(mount + std::string(group) + file);
    uint64_t bytes = UINT64_MAX;
    std::from_chars(text.data(), text.data() + text.size(), bytes);
    least = std::min(least, bytes);
    if (!group.starts_with('/')) return least;
  }
}

// POSIX has no word for it, so a system may not say.
uint64_t physical_memory() {
#ifdef _SC_PHYS_PAGES
  if (const long pages = sysconf(_SC_PHYS_PAGES); pages > 0)
    return static_cast<uint64_t>(pages) * sysconf(_SC_PAGESIZE);
#endif
  return UINT64_MAX;
}

}  // namespace

uint64_t host_memory(const std::string& root) {
  const std::string membership = "\n" + read_system_file(root + "/proc/self/cgroup");
  return std::min({physical_memory(), group_limit(membership, "\n0::", root + "/sys/fs/cgroup", "/memory.max"),
                   group_limit(membership, ":memory:", root + "/sys/fs/cgroup/memory", "/memory.limit_in_bytes")});
}

}  // namespace krun
