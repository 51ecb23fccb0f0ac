#include "krun/tools/grade/intake/archive.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <filesystem>
#include <map>
#include <system_error>

#include "krun/tools/grade/intake/names.hpp"

namespace krun {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMaxTextMib = 8;
constexpr size_t kMaxInnerArchiveMib = 256;

// libarchive gives names in the thread's locale, and drops those that it cannot spell.
class Utf8Locale {
 public:
  Utf8Locale() {
    for (const char* name : {"C.UTF-8", "en_US.UTF-8"}) {
      if (locale_ == nullptr) locale_ = newlocale(LC_CTYPE_MASK, name, nullptr);
    }
    if (locale_ != nullptr) before_ = uselocale(locale_);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    if (locale_ == nullptr) return;
    uselocale(before_);
    freelocale(locale_);
  }

 private:
  locale_t locale_ = nullptr;
  locale_t before_ = nullptr;
};

// A file of the Host, as libarchive reads it. No exception may pass through that library.
struct ArchiveStream {
  std::unique_ptr<kcore::OpenFile> file;
  std::array<char, 16384> buffer;

  static la_ssize_t read(archive* reader, void* self, const void** bytes) {
    auto& stream = *static_cast<ArchiveStream*>(self);
    *bytes = stream.buffer.data();
    return or_fail(reader, [&] { return stream.file->read(stream.buffer); });
  }

  static la_int64_t seek(archive* reader, void* self, la_int64_t offset, int whence) {
    using From = kcore::OpenFile::From;
    const From from = whence == SEEK_SET ? From::Start : whence == SEEK_CUR ? From::Here : From::End;
    return or_fail(reader, [&] { return static_cast<ArchiveStream*>(self)->file->seek(offset, from); });
  }

  template <class Call>
  static int64_t or_fail(archive* reader, const Call& call) {
    try {
      return call();
    } catch (const std::system_error& error) {
      archive_set_error(reader, error.code().value(), "%s", error.what());
      return ARCHIVE_FATAL;
    }
  }
};

// Older zip files name no encoding, and Windows puts `\` between folders.
fs::path name_within_archive(const char* stored) {
  std::string name = kparse::decode_text(stored);
  std::ranges::replace(name, '\\', '/');
  fs::path within;
  for (const fs::path& part : fs::path(name).lexically_normal().relative_path()) {
    if (!part.empty() && part != "." && part != "..") within /= part;
  }
  return within;
}

class Unpacker {
 public:
  Unpacker(const HandedFile& archive, const ArchiveLimits& limits, Unpacking unpacking)
      : archive_(archive), limits_(limits), unpacking_(unpacking) {}

  std::vector<HandedFile> run(Host& host) {
    open(host);
    archive_entry* entry = nullptr;
    for (int status = 0; (status = archive_read_next_header(reader_.get(), &entry)) != ARCHIVE_EOF;) {
      if (status != ARCHIVE_OK && status != ARCHIVE_WARN) fail(reason());
      count(entry);
      add(entry);
    }
    std::vector<HandedFile> files;
    files.reserve(files_.size());
    for (auto& [path, file] : files_) files.push_back(std::move(file));
    return files;
  }

 private:
  void open(Host& host) {
    if (archive_.kind == HandedFile::Kind::Unreadable) fail("it " + archive_.fault);
    if (first_bytes(host, archive_).starts_with("Rar!")) fail("krun reads zip, tar and 7z files, but not RAR");
    for (const auto support :
         {archive_read_support_format_zip, archive_read_support_format_tar, archive_read_support_format_7zip,
          archive_read_support_filter_gzip, archive_read_support_filter_bzip2, archive_read_support_filter_xz,
          archive_read_support_filter_zstd}) {
      support(reader_.get());
    }
    const int status = archive_.bytes
                           ? archive_read_open_memory(reader_.get(), archive_.bytes->data(), archive_.bytes->size())
                           : open_on_disk(host);
    if (status != ARCHIVE_OK) fail(reason());
  }

  int open_on_disk(Host& host) {
    try {
      stream_.file = host.open(archive_.path, "r");
    } catch (const std::system_error& error) {
      fail(error.code().message());
    }
    archive_read_set_seek_callback(reader_.get(), ArchiveStream::seek);
    return archive_read_open(reader_.get(), &stream_, nullptr, ArchiveStream::read, nullptr);
  }

  // By the declared size, since even passing over a file may mean unpacking it.
  void count(archive_entry* entry) {
    if (++entries_ > limits_.entries) exceed(fmt::format("{} files", limits_.entries));
    const auto size = static_cast<uint64_t>(std::max<la_int64_t>(archive_entry_size(entry), 0));
    const uint64_t room = (uint64_t{limits_.unpacked_mib} << 20) - unpacked_;
    if (size > room) exceed(fmt::format("{} MiB", limits_.unpacked_mib));
    unpacked_ += size;
  }

  void add(archive_entry* entry) {
    if (archive_entry_pathname(entry) == nullptr) fail("the name of one of its files cannot be read");
    const fs::path name = name_within_archive(archive_entry_pathname(entry));
    if (name.empty()) return;
    HandedFile file{.path = path_of(name), .kind = HandedFile::Kind::Unreadable};
    const auto is_clutter_part = [](const fs::path& part) { return is_clutter(part.string()); };
    if (archive_entry_filetype(entry) == AE_IFDIR || std::any_of(name.begin(), name.end(), is_clutter_part)) {
      file.kind = HandedFile::Kind::Clutter;
    } else if (const char* target = archive_entry_hardlink(entry)) {
      const auto same = files_.find(path_of(name_within_archive(target)));
      file.bytes = same != files_.end() ? same->second.bytes : nullptr;
      file.fault = "is a link to no text file";
    } else if (archive_entry_filetype(entry) != AE_IFREG) {
      file.fault = "is a link or a device; put the file itself into the archive";
    } else if (archive_entry_is_encrypted(entry) != 0) {
      file.fault = "is protected by a password";
    } else if (unpacking_ == Unpacking::Contents) {
      read_content(file);
    }
    if (file.bytes) file.kind = HandedFile::Kind::InMemory;
    // As with tar and unzip, a later file of one name replaces the earlier.
    files_[path_of(name)] = std::move(file);
  }

  void read_content(HandedFile& file) {
    std::string bytes;
    if (!read_up_to(kFirstBytes, bytes, file)) return;
    const bool is_archive = kparse::starts_as_archive(bytes) && !is_document(file.name());
    if (!is_archive && !starts_as_text(bytes)) {
      file.fault = "is not a text file";
      return;
    }
    const size_t most_mib = is_archive ? std::min(kMaxInnerArchiveMib, limits_.kept_mib) : kMaxTextMib;
    if (!read_up_to((most_mib << 20) + 1, bytes, file)) return;
    if (bytes.size() > most_mib << 20) {
      file.fault = fmt::format("is larger than the limit of {} MiB for such a file in an archive", most_mib);
      return;
    }
    kept_ += bytes.size();
    if (kept_ > limits_.kept_mib << 20) exceed(fmt::format("{} MiB of text", limits_.kept_mib));
    file.bytes = std::make_shared<const std::string>(std::move(bytes));
  }

  // False if the file is damaged.
  bool read_up_to(size_t size, std::string& bytes, HandedFile& file) {
    std::array<char, 16384> buffer;
    while (bytes.size() < size) {
      const la_ssize_t count =
          archive_read_data(reader_.get(), buffer.data(), std::min(buffer.size(), size - bytes.size()));
      if (count < 0) file.fault = "is damaged: " + reason();
      if (count <= 0) return count == 0;
      bytes.append(buffer.data(), count);
      // A zip file can understate its sizes.
      read_ += count;
      if (read_ > uint64_t{limits_.unpacked_mib} << 20) exceed(fmt::format("{} MiB", limits_.unpacked_mib));
    }
    return true;
  }

  std::string path_of(const fs::path& name) const { return archive_.path + "/" + name.string(); }

  std::string reason() const {
    const char* text = archive_error_string(reader_.get());
    return text != nullptr ? std::string(kparse::trimmed(text)) : "it is damaged";
  }

  [[noreturn]] void fail(const std::string& why) const {
    throw kcore::Error({}, fmt::format("cannot unpack the archive '{}': {}", archive_.path, why));
  }

  [[noreturn]] void exceed(const std::string& limit) const {
    throw kcore::Error({}, fmt::format("the archive '{}' holds more than the limit of {}", archive_.path, limit),
                       kcore::Error::Kind::Limit);
  }

  const HandedFile& archive_;
  const ArchiveLimits& limits_;
  Unpacking unpacking_;
  Utf8Locale locale_;
  ArchiveStream stream_;
  std::unique_ptr<archive, decltype(&archive_read_free)> reader_{archive_read_new(), archive_read_free};
  std::map<std::string, HandedFile> files_;
  size_t entries_ = 0;
  uint64_t unpacked_ = 0;
  uint64_t read_ = 0;
  size_t kept_ = 0;
};

}  // namespace

std::vector<HandedFile> unpack(Host& host, const HandedFile& archive, const ArchiveLimits& limits,
                               Unpacking unpacking) {
  return Unpacker(archive, limits, unpacking).run(host);
}

}  // namespace krun
