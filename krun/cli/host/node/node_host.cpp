#include "krun/cli/host/node/node_host.hpp"

#include <algorithm>
#include <filesystem>
#include <system_error>

#include "krun/wasm/script.hpp"

namespace krun {
namespace {

using script::call;
using script::call_for_text;

class NodeFile final : public kcore::OpenFile {
 public:
  explicit NodeFile(double number) : number_(number) {}
  NodeFile(const NodeFile&) = delete;
  NodeFile& operator=(const NodeFile&) = delete;
  ~NodeFile() override { script::try_call("close", {number_}); }

  size_t read(std::span<char> bytes) override {
    return static_cast<size_t>(call("read", {number_, script::Bytes{{bytes.data(), bytes.size()}}}));
  }
  void write(std::string_view bytes) override { call("write", {number_, script::Bytes{bytes}}); }
  int64_t seek(int64_t offset, From from) override {
    return static_cast<int64_t>(call("seek", {number_, offset, static_cast<int>(from)}));
  }
  void lock(int64_t /*length*/) override { throw std::system_error(ENOLCK, std::generic_category()); }
  void unlock(int64_t length) override { lock(length); }
  void close() override { call("close", {number_}); }

 private:
  double number_;
};

}  // namespace

kcore::FileKind NodeHost::kind_of(const std::string& path) {
  return static_cast<kcore::FileKind>(call("kindOf", {path}));
}

std::string NodeHost::real_path(const std::string& path) { return call_for_text("realPath", {path}).value_or(""); }

std::vector<std::string> NodeHost::entries_of(const std::string& folder) {
  const std::string names = call_for_text("namesIn", {folder}).value_or("");
  std::vector<std::string> paths;
  for (size_t begin = 0, end = 0; (end = names.find('/', begin)) != std::string::npos; begin = end + 1)
    paths.push_back(std::filesystem::path(folder) / names.substr(begin, end - begin));
  std::ranges::sort(paths);
  return paths;
}

std::unique_ptr<kcore::OpenFile> NodeHost::open(const std::string& path, std::string_view mode) {
  if (path == "/dev/stdin") return open_standard_input();
  return std::make_unique<NodeFile>(call("open", {path, mode}));
}

std::unique_ptr<kcore::OpenFile> NodeHost::open_standard_input() { return std::make_unique<NodeFile>(0); }

kcore::TemporaryFile NodeHost::open_temporary(const std::string& pattern) {
  std::string path = call_for_text("createTemporary", {pattern}).value_or("");
  std::unique_ptr<kcore::OpenFile> file = open(path, "r+");
  return {std::move(path), std::move(file)};
}

void NodeHost::remove_file(const std::string& path) { call("remove", {path}); }

kcore::CommandResult NodeHost::run_command(const std::string& command) {
  auto outputs = std::pair(call("openNameless"), call("openNameless"));
  kcore::CommandResult result{0, std::make_unique<NodeFile>(outputs.first), std::make_unique<NodeFile>(outputs.second)};
  result.status = static_cast<int>(call("runCommand", {command, outputs.first, outputs.second}));
  return result;
}

std::optional<std::string> NodeHost::environment_variable(const std::string& name) {
  return call_for_text("environmentVariable", {name});
}

uint32_t NodeHost::random_bits() { return static_cast<uint32_t>(call("randomBits")); }
double NodeHost::seconds() { return call("seconds"); }
int64_t NodeHost::seconds_since_1970() { return static_cast<int64_t>(call("secondsSince1970")); }

}  // namespace krun
