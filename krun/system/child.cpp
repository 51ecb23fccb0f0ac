#include "krun/system/child.hpp"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <optional>
#include <utility>

#include "krun/system/output.hpp"

namespace krun {
namespace {

void append_size(std::string& bytes, size_t size) { bytes.append(reinterpret_cast<const char*>(&size), sizeof size); }

std::optional<size_t> take_size(std::string_view& bytes) {
  size_t size = 0;
  if (bytes.size() < sizeof size) return std::nullopt;
  std::memcpy(&size, bytes.data(), sizeof size);
  bytes.remove_prefix(sizeof size);
  return size;
}

std::vector<Message> decode(std::string_view bytes) {
  std::vector<Message> messages;
  while (const std::optional<size_t> fields = take_size(bytes)) {
    Message message;
    while (message.size() < *fields) {
      const std::optional<size_t> size = take_size(bytes);
      if (!size || *size > bytes.size()) return messages;
      message.emplace_back(bytes.substr(0, *size));
      bytes.remove_prefix(*size);
    }
    messages.push_back(std::move(message));
  }
  return messages;
}

int wait_for(pid_t id) {
  int status = 0;
  while (waitpid(id, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

// An exception must not unwind into the parent's code.
[[noreturn]] void be_child(const std::function<void(int)>& work, int pipe) noexcept {
  work(pipe);
  _exit(0);
}

}  // namespace

std::string encode(const Message& message) {
  std::string bytes;
  append_size(bytes, message.size());
  for (const std::string& field : message) {
    append_size(bytes, field.size());
    bytes += field;
  }
  return bytes;
}

Child::Child(const std::function<void(int)>& work) {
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
