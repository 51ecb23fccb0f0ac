#include "krun/cli/host/child.hpp"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <poll.h>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <utility>

#include "krun/cli/host/output.hpp"
#include "krun/cli/host/process.hpp"

namespace krun {
namespace {

int wait_for(pid_t id) {
  int status = 0;
  while (waitpid(id, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

// An exception must not unwind into the parent's code.
[[noreturn]] void be_child(const std::function<int(int)>& work, int pipe) noexcept {
  forget_ending_signals();
  _exit(work(pipe));
}

}  // namespace

void close_pipe(int pipe) { close(pipe); }

Child::Child(const std::function<int(int)>& work) {
  flush_stdout();
  // An inherited SIG_IGN would hide how the child ended.
  std::signal(SIGCHLD, SIG_DFL);
  std::array<int, 2> ends{};
  if (::pipe(ends.data()) != 0 || (id_ = fork()) < 0) {
    throw kcore::Error({}, fmt::format("cannot start a process: {}", std::strerror(errno)), kcore::Error::Kind::Limit);
  }
  close(ends[id_ == 0 ? 0 : 1]);
  if (id_ == 0) be_child(work, ends[1]);
  pipe_ = ends[0];
}

Child::~Child() {
  close(pipe_);
  if (id_ == 0) return;
  kill(id_, SIGKILL);
  kill(-id_, SIGKILL);
  wait_for(id_);
}

std::vector<size_t> Child::wait_for_any(const std::vector<const Child*>& children, int milliseconds) {
  std::vector<pollfd> pipes;
  pipes.reserve(children.size());
  for (const Child* child : children) pipes.push_back({.fd = child->pipe_, .events = POLLIN});
  std::vector<size_t> ready;
  if (poll(pipes.data(), pipes.size(), milliseconds) <= 0) return ready;
  for (size_t index = 0; index < pipes.size(); ++index) {
    if (pipes[index].revents != 0) ready.push_back(index);
  }
  return ready;
}

bool Child::receive() {
  std::array<char, 16384> bytes;
  const ssize_t count = read(pipe_, bytes.data(), bytes.size());
  if (count > 0) received_.append(bytes.data(), count);
  return count > 0 || (count < 0 && errno == EINTR);
}

Ending Child::finish() {
  while (receive()) continue;
  const int status = wait_for(std::exchange(id_, 0));
  return {decode(received_), WIFEXITED(status) ? WEXITSTATUS(status) : 0, WIFSIGNALED(status) ? WTERMSIG(status) : 0};
}

}  // namespace krun
