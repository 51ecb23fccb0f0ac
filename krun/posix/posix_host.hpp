// The files, clock and commands of a Unix system, for the fronts that run on one.
#pragma once

#include "krun/session/host.hpp"

namespace krun {

class PosixHost : public Host {
 public:
  kcore::FileKind kind_of(const std::string& path) override;
  std::string real_path(const std::string& path) override;
  std::vector<std::string> entries_of(const std::string& folder) override;
  std::unique_ptr<kcore::OpenFile> open(const std::string& path, std::string_view mode) override;
  std::unique_ptr<kcore::OpenFile> open_standard_input() override;
  kcore::TemporaryFile open_temporary(const std::string& pattern) override;
  void remove_file(const std::string& path) override;

  kcore::CommandResult run_command(const std::string& command) override;
  std::unique_ptr<kcore::Coprocess> start_coprocess(std::span<const std::string> words) override;
  std::optional<std::string> environment_variable(const std::string& name) override;
  uint32_t random_bits() override;

  double seconds() override;
  int64_t seconds_since_1970() override;
};

}  // namespace krun
