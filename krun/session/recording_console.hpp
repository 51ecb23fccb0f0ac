#pragma once

#include <optional>
#include <string>

#include "kcore/builtins/hook.hpp"

namespace krun {

// Stands between a machine and its console, so that a run can be repeated, traced and stepped through.
class RecordingConsole final : public kcore::Console {
 public:
  explicit RecordingConsole(kcore::Console& console) : console_(console) {}

  std::string read() override;
  void write(std::string_view text) override;
  void write_error(std::string_view text) override;

  // All that was read; nothing if that was too much to keep.
  const std::optional<std::string>& input() const { return input_; }
  // From now on the machine reads this in place of the console.
  void supply(std::string input);

  std::string* copy_of_output = nullptr;
  bool muted = false;

 private:
  kcore::Console& console_;
  std::optional<std::string> input_ = std::string();
  std::optional<std::string> supplied_;
  size_t next_supplied_ = 0;
};

}  // namespace krun
