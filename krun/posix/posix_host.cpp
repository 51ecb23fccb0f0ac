#include "krun/posix/posix_host.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <random>

#include "krun/posix/posix_file.hpp"

extern char** environ;

namespace krun {
namespace {

namespace fs = std::filesystem;

int open_flags(std::string_view mode) {
  if (mode.find_first_of("rwa") != 0) throw std::system_error(EINVAL, std::generic_category());
  int flags = mode.find('+') != std::string_view::npos ? O_RDWR : mode[0] == 'r' ? O_RDONLY : O_WRONLY;
  if (mode[0] != 'r') flags |= O_CREAT | (mode[0] == 'w' ? O_TRUNC : O_APPEND);
  if (mode.find('x') != std::string_view::npos) flags |= O_EXCL;
  return flags | O_CLOEXEC;
}

// For one of a command's outputs. Unlike a pipe, it cannot fill up and block the command.
std::unique_ptr<PosixFile> nameless_file() {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), std::fclose);
  if (!file) throw std::system_error(errno, std::generic_category());
  return std::make_unique<PosixFile>(or_throw(dup(fileno(file.get()))));
}

}  // namespace

kcore::FileKind PosixHost::kind_of(const std::string& path) {
  std::error_code error;
  switch (fs::status(path, error).type()) {
    case fs::file_type::not_found: return kcore::FileKind::Missing;
    case fs::file_type::regular: return kcore::FileKind::Regular;
    case fs::file_type::directory: return kcore::FileKind::Folder;
    default: return kcore::FileKind::Other;
  }
}

std::string PosixHost::real_path(const std::string& path) {
  std::error_code error;
  const fs::path absolute = fs::absolute(path.empty() ? "." : path, error);
  const fs::path real = fs::weakly_canonical(absolute, error);
  return error ? "" : real.string();
}

std::vector<std::string> PosixHost::entries_of(const std::string& folder) {
  std::vector<std::string> paths;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) paths.push_back(entry.path());
  std::ranges::sort(paths);
  return paths;
}

std::unique_ptr<kcore::OpenFile> PosixHost::open(const std::string& path, std::string_view mode) {
  return std::make_unique<PosixFile>(or_throw(::open(path.c_str(), open_flags(mode), 0666)));
}

std::unique_ptr<kcore::OpenFile> PosixHost::open_standard_input() {
  return std::make_unique<PosixFile>(STDIN_FILENO, PosixFile::Owner::Process);
}

kcore::TemporaryFile PosixHost::open_temporary(const std::string& pattern) {
  std::string path = pattern;
  auto file = std::make_unique<PosixFile>(or_throw(mkstemp(path.data())));
  return {std::move(path), std::move(file)};
}

void PosixHost::remove_file(const std::string& path) { or_throw(unlink(path.c_str())); }

kcore::CommandResult PosixHost::run_command(const std::string& command) {
  std::string words[] = {"sh", "-c", command};
  char* const arguments[] = {words[0].data(), words[1].data(), words[2].data(), nullptr};
  std::unique_ptr<PosixFile> output = nameless_file();
  std::unique_ptr<PosixFile> errors = nameless_file();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output->descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors->descriptor(), STDERR_FILENO);
  pid_t child = 0;
  const int failure = posix_spawn(&child, "/bin/sh", &actions, nullptr, arguments, environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::system_error(failure, std::generic_category());
  int status = 0;
  or_throw(waitpid(child, &status, 0));
  output->seek(0, PosixFile::From::Start);
  errors->seek(0, PosixFile::From::Start);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), std::move(output), std::move(errors)};
}

std::optional<std::string> PosixHost::environment_variable(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  return value != nullptr ? std::optional<std::string>(value) : std::nullopt;
}

uint32_t PosixHost::random_bits() {
  static std::random_device device;
  return device();
}

double PosixHost::seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

int64_t PosixHost::seconds_since_1970() { return std::time(nullptr); }

}  // namespace krun
