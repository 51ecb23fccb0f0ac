// A coprocess on a socket, which unlike a pipe can be written to without the risk of SIGPIPE.
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <algorithm>
#include <array>
#include <csignal>

#include "krun/posix/posix_file.hpp"
#include "krun/posix/posix_host.hpp"

extern char** environ;

namespace krun {
namespace {

class PosixCoprocess final : public kcore::Coprocess {
 public:
  PosixCoprocess(pid_t child, std::unique_ptr<PosixFile> socket) : child_(child), socket_(std::move(socket)) {}
  PosixCoprocess(const PosixCoprocess&) = delete;
  PosixCoprocess& operator=(const PosixCoprocess&) = delete;
  ~PosixCoprocess() override {
    kill(child_, SIGKILL);
    while (waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  bool send(std::string_view& text, double seconds) override {
    wait_at_most(SO_SNDTIMEO, seconds);
    const ssize_t count = ::send(socket_->descriptor(), text.data(), text.size(), MSG_NOSIGNAL);
    if (has_given_up(count)) return false;
    text.remove_prefix(or_throw(count));
    return true;
  }

  bool receive(std::string& text, double seconds) override {
    wait_at_most(SO_RCVTIMEO, seconds);
    std::array<char, 4096> bytes{};
    const ssize_t count = recv(socket_->descriptor(), bytes.data(), bytes.size(), 0);
    if (has_given_up(count)) return false;
    if (count == 0) throw std::system_error(EPIPE, std::generic_category());
    text.append(bytes.data(), or_throw(count));
    return true;
  }

 private:
  static bool has_given_up(ssize_t count) { return count < 0 && (errno == EAGAIN || errno == EINTR); }

  // Not poll(), which a process that may open no files cannot use.
  void wait_at_most(int direction, double seconds) const {
    const auto milliseconds = static_cast<int>(std::clamp(seconds * 1000, 1.0, 1e9));
    const timeval limit{milliseconds / 1000, static_cast<suseconds_t>(milliseconds % 1000) * 1000};
    or_throw(setsockopt(socket_->descriptor(), SOL_SOCKET, direction, &limit, sizeof limit));
  }

  pid_t child_;
  std::unique_ptr<PosixFile> socket_;
};

}  // namespace

std::unique_ptr<kcore::Coprocess> PosixHost::start_coprocess(std::span<const std::string> words) {
  std::array<int, 2> ends{};
  or_throw(socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()));
  auto ours = std::make_unique<PosixFile>(ends[0]);
  const PosixFile theirs(ends[1]);
  for (const int end : ends) or_throw(fcntl(end, F_SETFD, FD_CLOEXEC));
  std::vector<std::string> copies(words.begin(), words.end());
  std::vector<char*> arguments(copies.size() + 1);
  std::transform(copies.begin(), copies.end(), arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_adddup2(&actions, theirs.descriptor(), stream);
  pid_t child = 0;
  const int failure = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::system_error(failure, std::generic_category());
  return std::make_unique<PosixCoprocess>(child, std::move(ours));
}

}  // namespace krun
