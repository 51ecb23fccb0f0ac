#include "krun/search/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "krun/system/output.hpp"

namespace krun {
namespace {

constexpr double kSecondsBetweenUpdates = 0.5;
constexpr std::string_view kWipeLine = "\r\x1b[K";

}  // namespace

Progress::~Progress() {
  if (shown_at_ > 0) write_all(STDERR_FILENO, kWipeLine);
}

void Progress::update(size_t states) {
  const double now = seconds();
  if (now < shown_at_ + kSecondsBetweenUpdates || isatty(STDERR_FILENO) == 0) return;
  shown_at_ = now;
  write_stderr(
      fmt::format("{}searching: {} states, {:.0f} a second", kWipeLine, states, static_cast<double>(states) / now));
}

}  // namespace krun
