#include "krun/tools/search/progress.hpp"

#include <fmt/core.h>

namespace krun {
namespace {

constexpr double kSecondsBetweenUpdates = 0.5;

}  // namespace

Progress::~Progress() {
  if (shown_at_ > 0) host_.show_progress("");
}

void Progress::update(size_t states) {
  show([&] {
    return fmt::format("searching: {} states, {:.0f} a second", states, static_cast<double>(states) / shown_at_);
  });
}

void Progress::show(const std::function<std::string()>& line) {
  const double now = host_.seconds() - start_;
  if (now < shown_at_ + kSecondsBetweenUpdates) return;
  shown_at_ = now;
  host_.show_progress(line());
}

}  // namespace krun
