#include "krun/cli/host/posix/executable.hpp"

#include <unistd.h>
#ifdef __linux__
#include <sys/auxv.h>
#endif

#include <algorithm>
#include <cstdlib>

namespace krun {
namespace {

namespace fs = std::filesystem;

const char* command_name = nullptr;

}  // namespace

void remember_command_name(const char* name) { command_name = name; }

fs::path find_command(const std::string& name, const std::string& folders) {
  std::error_code error;
  if (name.find('/') != std::string::npos) return fs::canonical(name, error);
  for (size_t begin = 0, end = 0; begin <= folders.size(); begin = end + 1) {
    end = std::min(folders.find(':', begin), folders.size());
    const fs::path file = fs::path(folders.substr(begin, end - begin)) / name;
    if (fs::is_regular_file(file, error) && access(file.c_str(), X_OK) == 0) return fs::canonical(file, error);
  }
  return {};
}

fs::path executable_path() {
  std::error_code error;
  fs::path path = fs::read_symlink("/proc/self/exe", error);
  if (!error || command_name == nullptr) return path;
  const char* folders = std::getenv("PATH");
  return find_command(command_name, folders != nullptr ? folders : "");
}

bool has_dynamic_linker() {
#ifdef __linux__
  return getauxval(AT_BASE) != 0;
#else
  return true;  // if not, dlopen says so
#endif
}

}  // namespace krun
