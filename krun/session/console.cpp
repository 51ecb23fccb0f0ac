#include "krun/session/console.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <system_error>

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

void HostConsole::pass_on(std::string_view text, bool is_error) {
  is_error ? host_.write_message(text) : host_.write_output(text);
}

std::string HostConsole::read() {
  while (unread_.empty() && !at_end_ && !host_.is_interrupted()) {
    host_.flush_output();
    std::array<char, 16384> bytes;
    size_t count = 0;
    try {
      count = host_.open_standard_input()->read(bytes);
    } catch (const std::system_error& error) {
      if (error.code() == std::errc::interrupted) continue;
      // Input that is closed is as good as empty.
      if (error.code() != std::errc::bad_file_descriptor) {
        throw kcore::Error({}, "cannot read standard input: " + error.code().message());
      }
    }
    at_end_ = count == 0;
    decoded_ = at_end_ ? decoder_.finish() : decoder_.feed({bytes.data(), count});
    unread_ = decoded_;
  }
  return take_line(unread_);
}

std::string StringConsole::read() { return take_line(input_); }

}  // namespace krun
