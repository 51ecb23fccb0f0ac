#include "krun/session/unsaved_files.hpp"

#include <cerrno>
#include <system_error>

namespace krun {
namespace {

[[noreturn]] void refuse_change() { throw std::system_error(EROFS, std::generic_category()); }

class FileInMemory final : public kcore::OpenFile {
 public:
  explicit FileInMemory(std::string_view bytes) : rest_(bytes) {}

  size_t read(std::span<char> bytes) override {
    const size_t count = rest_.copy(bytes.data(), bytes.size());
    rest_.remove_prefix(count);
    return count;
  }
  void write(std::string_view /*bytes*/) override { refuse_change(); }
  int64_t seek(int64_t /*offset*/, From /*from*/) override { throw std::system_error(ESPIPE, std::generic_category()); }
  void lock(int64_t /*length*/) override { refuse_change(); }
  void unlock(int64_t /*length*/) override { refuse_change(); }
  void close() override {}

 private:
  std::string_view rest_;
};

}  // namespace

kcore::FileKind UnsavedFiles::kind_of(const std::string& path) {
  return files_.contains(real_path(path)) ? kcore::FileKind::Regular : saved_.kind_of(path);
}

std::string UnsavedFiles::real_path(const std::string& path) {
  const std::string real = saved_.real_path(path);
  return real.empty() ? path : real;
}

std::unique_ptr<kcore::OpenFile> UnsavedFiles::open(const std::string& path, std::string_view mode) {
  if (!mode.starts_with('r') || mode.find('+') != std::string_view::npos) refuse_change();
  const auto found = files_.find(real_path(path));
  return found == files_.end() ? saved_.open(path, mode) : std::make_unique<FileInMemory>(found->second);
}

}  // namespace krun
