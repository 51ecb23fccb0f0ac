#include "krun/session/recording_console.hpp"

#include <algorithm>

namespace krun {
namespace {

constexpr size_t kMaxInputKept = size_t{1} << 20;

}  // namespace

std::string RecordingConsole::read() {
  std::string line;
  if (supplied_) {
    const size_t end = std::min(supplied_->find('\n', next_supplied_), supplied_->size());
    line = supplied_->substr(next_supplied_, end + 1 - next_supplied_);
    next_supplied_ += line.size();
  } else {
    line = console_.read();
  }
  if (input_ && input_->size() + line.size() > kMaxInputKept) input_.reset();
  if (input_) *input_ += line;
  return line;
}

void RecordingConsole::write(std::string_view text) {
  if (muted) return;
  if (copy_of_output != nullptr) *copy_of_output += text;
  console_.write(text);
}

void RecordingConsole::write_error(std::string_view text) {
  if (!muted) console_.write_error(text);
}

void RecordingConsole::supply(std::string input) {
  supplied_ = std::move(input);
  next_supplied_ = 0;
}

}  // namespace krun
