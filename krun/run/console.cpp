#include "krun/run/console.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "kcore/machine/machine.hpp"
#include "krun/system/output.hpp"

namespace krun {
namespace {

std::string take_line(std::string_view& text) {
  std::string line(text.substr(0, std::min(text.find('\n'), text.size()) + 1));
  text.remove_prefix(line.size());
  return line;
}

}  // namespace

RunConsole::RunConsole(std::optional<double> limit_mib, bool keep_output)
    : limit_mib_(limit_mib),
      room_(limit_mib ? static_cast<size_t>(std::min(*limit_mib * (1 << 20), 1e18)) : SIZE_MAX),
      keep_output_(keep_output) {}

void RunConsole::charge(size_t size) {
  const bool fits = size <= room_;
  room_ -= std::min(size, room_);
  if (fits) return;
  throw kcore::Error({}, fmt::format("the output limit of {} MiB was reached", limit_mib_.value_or(0)),
                     kcore::Error::Kind::Limit);
}

void RunConsole::write(std::string_view text) {
  if (muted_) return;
  if (keep_output_) output_ += text.substr(0, room_);
  pass_on(text.substr(0, room_), false);
  charge(text.size());
}

void RunConsole::write_error(std::string_view text) {
  if (muted_) return;
  pass_on(text.substr(0, room_), true);
  charge(text.size());
}

void StandardConsole::pass_on(std::string_view text, bool is_error) {
  is_error ? write_stderr(text) : write_stdout(text);
}

std::string StandardConsole::read() {
  while (unread_.empty() && !at_end_ && !kcore::interrupt_requested) {
    flush_stdout();
    std::array<char, 16384> bytes;
    const ssize_t count = ::read(STDIN_FILENO, bytes.data(), bytes.size());
    if (count < 0 && errno == EINTR) continue;
    if (count < 0 && errno != EBADF) {
      throw kcore::Error({}, fmt::format("cannot read standard input: {}", std::strerror(errno)));
    }
    at_end_ = count <= 0;
    decoded_ = at_end_ ? decoder_.finish() : decoder_.feed({bytes.data(), static_cast<size_t>(count)});
    unread_ = decoded_;
  }
  return take_line(unread_);
}

std::string StringConsole::read() { return take_line(input_); }

}  // namespace krun
