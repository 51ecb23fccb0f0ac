// The world of the playground's worker: a clock and no files. worker.js has the methods that it calls.
#pragma once

#include <optional>

#include "krun/session/console.hpp"
#include "krun/session/unsaved_files.hpp"

namespace krun::web {

// Its one folder is the root.
class EmptyFolder : public Host {
 public:
  std::string real_path(const std::string& path) override;
};

// It is interrupted when its time is up.
class PageHost final : public UnsavedFiles {
 public:
  PageHost(EmptyFolder& folder, std::optional<double> seconds);

  double seconds() override;
  int64_t seconds_since_1970() override;
  uint32_t random_bits() override;
  bool timed_out() override { return has_timed_out_; }

 protected:
  bool poll_for_interrupt() const override;
  void clear_polled_interrupt() override;

 private:
  std::optional<double> deadline_;
  mutable bool has_timed_out_ = false;
  mutable unsigned polls_ = 0;
};

// Output reaches the page while the program runs, so that it outlives a worker that is stopped.
class PageConsole final : public RunConsole {
 public:
  PageConsole(std::optional<double> limit_mib, std::string_view input)
      : RunConsole(limit_mib, true), input_(std::nullopt, input) {}
  std::string read() override { return input_.read(); }

 private:
  void pass_on(std::string_view text, bool is_error) override;

  StringConsole input_;
};

}  // namespace krun::web
