#include "krun/web/page_host.hpp"

#include <filesystem>

#include "krun/wasm/script.hpp"

namespace krun::web {
namespace {

// Reading the clock costs as much as some dozen steps.
constexpr unsigned kPollsForAReading = 256;

}  // namespace

std::string EmptyFolder::real_path(const std::string& path) {
  return (std::filesystem::path("/") / path).lexically_normal();
}

PageHost::PageHost(EmptyFolder& folder, std::optional<double> seconds) : UnsavedFiles(folder) {
  if (seconds) deadline_ = script::call("seconds") + *seconds;
}

double PageHost::seconds() { return script::call("seconds"); }
int64_t PageHost::seconds_since_1970() { return static_cast<int64_t>(script::call("secondsSince1970")); }
uint32_t PageHost::random_bits() { return static_cast<uint32_t>(script::call("randomBits")); }

bool PageHost::poll_for_interrupt() const {
  if (++polls_ % kPollsForAReading == 0) {
    const double now = script::call("seconds");
    has_timed_out_ |= deadline_ && now > *deadline_;
  }
  return deadline_ && has_timed_out_;
}

void PageHost::clear_polled_interrupt() {
  if (has_timed_out_) deadline_.reset();
}

void PageConsole::pass_on(std::string_view text, bool /*is_error*/) { script::call("print", {script::Bytes{text}}); }

}  // namespace krun::web
