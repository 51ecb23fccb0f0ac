// A child is a worker thread that starts with a copy of its parent's memory.
#include "krun/cli/host/child.hpp"

#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>

#include "krun/cli/host/output.hpp"
#include "krun/wasm/script.hpp"

namespace krun {

using ChildWork = std::function<int(int)>;

// These are for process.js. Addresses are doubles, which JavaScript takes as they are.
extern "C" double krun_end_of_memory() { return static_cast<double>(reinterpret_cast<uintptr_t>(sbrk(0))); }
extern "C" bool krun_extend_memory(double end) {
  return brk(reinterpret_cast<void*>(static_cast<uintptr_t>(end))) == 0;
}

extern "C" int krun_be_child(double work, int pipe) noexcept {
  return (*reinterpret_cast<const ChildWork*>(static_cast<uintptr_t>(work)))(pipe);
}

// A child can name no pipe but its own.
void close_pipe(int /*pipe*/) {}

Child::Child(const ChildWork& work) {
  flush_stdout();
  id_ = pipe_ = static_cast<int>(script::call("fork", {reinterpret_cast<uintptr_t>(&work)}));
}

Child::~Child() { script::try_call("forget", {pipe_}); }

std::vector<size_t> Child::wait_for_any(const std::vector<const Child*>& children, int milliseconds) {
  std::vector<int> pipes;
  pipes.reserve(children.size());
  for (const Child* child : children) pipes.push_back(child->pipe_);
  const std::string marks = script::call_for_text("waitForAny", {fmt::format("{}", pipes), milliseconds}).value_or("");
  std::vector<size_t> ready;
  for (size_t index = 0; index < marks.size(); ++index) {
    if (marks[index] != 0) ready.push_back(index);
  }
  return ready;
}

bool Child::receive() {
  const std::optional<std::string> bytes = script::call_for_text("receive", {pipe_});
  if (bytes) received_ += *bytes;
  return bytes.has_value();
}

Ending Child::finish() {
  while (receive()) continue;
  const auto status = static_cast<int>(script::call("statusOf", {id_}));
  return {decode(received_), std::max(status, 0), std::max(-status, 0)};
}

}  // namespace krun
