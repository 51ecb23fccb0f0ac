// A view of another Host's files in which some have new contents that are only in memory. It can read, and no more.
#pragma once

#include <map>
#include <string>

#include "krun/session/host.hpp"

namespace krun {

class UnsavedFiles : public Host {
 public:
  explicit UnsavedFiles(Host& saved) : saved_(saved) {}

  // The file need not exist.
  void set(const std::string& path, std::string bytes) { files_[real_path(path)] = std::move(bytes); }
  void forget(const std::string& path) { files_.erase(real_path(path)); }
  // By their real paths.
  const std::map<std::string, std::string>& all() const { return files_; }

  kcore::FileKind kind_of(const std::string& path) override;
  std::string real_path(const std::string& path) override;
  std::unique_ptr<kcore::OpenFile> open(const std::string& path, std::string_view mode) override;
  std::vector<std::string> entries_of(const std::string& folder) override { return saved_.entries_of(folder); }

  std::optional<std::string> environment_variable(const std::string& name) override {
    return saved_.environment_variable(name);
  }
  bool can_load_plugins() override { return saved_.can_load_plugins(); }
  std::string plugin_folder() override { return saved_.plugin_folder(); }
  const krun_plugin* load_plugin(const std::string& path) override { return saved_.load_plugin(path); }

 private:
  Host& saved_;
  std::map<std::string, std::string> files_;
};

}  // namespace krun
