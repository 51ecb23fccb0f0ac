#include "krun/cli/host/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <filesystem>
#include <utility>

namespace krun {
namespace {

// A plain array, so that a signal handler can write it out.
std::array<char, size_t{1} << 16> pending;
size_t pending_size = 0;

void write_through(std::string_view text) {
  if (!write_all(STDOUT_FILENO, text)) fail_to_write("to standard output", errno);
}

// Gives 0, or the error number.
int write_and_close(int descriptor, std::string_view text) noexcept {
  if (descriptor < 0) return errno;
  const int error = write_all(descriptor, text) ? 0 : errno;
  return close(descriptor) == 0 || error != 0 ? error : errno;
}

}  // namespace

bool is_terminal(int descriptor) { return isatty(descriptor) != 0; }

bool write_all(int descriptor, std::string_view text) noexcept {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) text.remove_prefix(written);
  }
  return true;
}

void write_stdout(std::string_view text) {
  static const bool kTerminal = is_terminal(STDOUT_FILENO);
  if (text.size() > pending.size() - pending_size) flush_stdout();
  if (text.size() > pending.size()) return write_through(text);
  text.copy(pending.data() + pending_size, text.size());
  pending_size += text.size();
  if (kTerminal && text.find('\n') != std::string_view::npos) flush_stdout();
}

void flush_stdout() { write_through({pending.data(), std::exchange(pending_size, 0)}); }

void abandon_stdout() noexcept { write_all(STDOUT_FILENO, {pending.data(), std::exchange(pending_size, 0)}); }

OutputFile::OutputFile(const std::string& path) : path_(path) {
  struct stat status {};
  if (stat(path.c_str(), &status) == 0) {
    // A device or a pipe cannot be replaced, and a link should stay a link.
    std::array<char, PATH_MAX> target{};
    if (!S_ISREG(status.st_mode) || realpath(path.c_str(), target.data()) == nullptr) return;
    path_ = target.data();
    mode_ = status.st_mode & 0777;
  }
  draft_ = fmt::format("{}.{}.part", path_, getpid());
}

int OutputFile::write(std::string_view text) const noexcept {
  if (draft_.empty()) return write_and_close(open(path_.c_str(), O_WRONLY | O_CLOEXEC), text);
  const int descriptor = open(draft_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, mode_);
  int error = write_and_close(descriptor, text);
  if (error == 0 && rename(draft_.c_str(), path_.c_str()) != 0) error = errno;
  if (error != 0) unlink(draft_.c_str());
  return error;
}

int try_to_create_folder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  return error.value();
}

}  // namespace krun
