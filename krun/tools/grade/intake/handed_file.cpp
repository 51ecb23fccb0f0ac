#include "krun/tools/grade/intake/handed_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <system_error>

#include "krun/tools/grade/intake/names.hpp"

namespace krun {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMaxFilesInFolder = 200'000;
constexpr size_t kMaxPathsListed = 12;

HandedFile::Kind kind_of_entry(Host& host, const std::string& path) {
  const bool is_file = host.kind_of(path) == kcore::FileKind::Regular;
  return is_file && !is_clutter(fs::path(path).filename().string()) ? HandedFile::Kind::OnDisk
                                                                    : HandedFile::Kind::Clutter;
}

bool is_worth_entering(Host& host, const HandedFile& entry) {
  return entry.kind == HandedFile::Kind::Clutter && !is_clutter(entry.name()) &&
         host.kind_of(entry.path) == kcore::FileKind::Folder && !is_link(host, entry.path);
}

}  // namespace

std::string HandedFile::name() const { return fs::path(path).filename(); }

std::vector<HandedFile> list_folder(Host& host, const std::string& folder) {
  std::vector<HandedFile> files;
  for (std::vector<std::string> pending = {folder}; !pending.empty();) {
    const std::vector<std::string> entries = host.entries_of(pending.back());
    pending.pop_back();
    for (const std::string& path : entries) {
      files.push_back({path, kind_of_entry(host, path)});
      if (is_worth_entering(host, files.back())) pending.push_back(path);
    }
    if (files.size() > kMaxFilesInFolder) {
      throw kcore::Error({}, fmt::format("the folder '{}' holds more than {} files", folder, kMaxFilesInFolder),
                         kcore::Error::Kind::Limit);
    }
  }
  std::ranges::sort(files, {}, &HandedFile::path);
  return files;
}

std::string location_of(Host& host, const std::string& path) {
  const fs::path whole = path.substr(0, path.find_last_not_of('/') + 1);
  const fs::path name = whole.filename();
  if (name.empty() || name == "." || name == "..") return host.real_path(path);
  return host.real_path(whole.parent_path()) / name;
}

bool is_link(Host& host, const std::string& path) { return host.real_path(path) != location_of(host, path); }

bool is_within(std::string_view path, std::string_view folder) {
  if (folder.ends_with('/')) folder.remove_suffix(1);
  return path.starts_with(folder) && (path.size() == folder.size() || path[folder.size()] == '/');
}

std::string first_bytes(Host& host, const HandedFile& file) {
  if (file.kind != HandedFile::Kind::OnDisk) return file.bytes ? file.bytes->substr(0, kFirstBytes) : "";
  std::string bytes(kFirstBytes, '\0');
  try {
    bytes.resize(host.open(file.path, "r")->read(bytes));
  } catch (const std::system_error&) {
    bytes.clear();
  }
  return bytes;
}

bool starts_as_text(std::string_view bytes) {
  return !kparse::starts_as_archive(bytes) && !bytes.starts_with("%PDF-") &&
         kparse::decode_text(bytes.substr(0, kFirstBytes)).find('\0') == std::string::npos;
}

Source read_handed_file(Host& host, const HandedFile& file, kcore::Span wanted_at) {
  if (file.kind == HandedFile::Kind::OnDisk) return kparse::read_source(host, file.path, wanted_at);
  if (!file.bytes) throw kcore::Error(wanted_at, fmt::format("'{}' {}", file.path, file.fault));
  return kparse::text_source(file.path, *file.bytes, wanted_at);
}

std::string listed_paths(const std::vector<HandedFile>& files, std::string_view folder) {
  std::vector<std::string> paths;
  for (size_t index = 0; index < std::min(files.size(), kMaxPathsListed); ++index) {
    std::string_view path = files[index].path;
    if (path.size() > folder.size() && is_within(path, folder)) path.remove_prefix(folder.size());
    paths.emplace_back(path.substr(path.size() < files[index].path.size() && path.starts_with('/') ? 1 : 0));
  }
  if (files.size() > paths.size()) paths.push_back(fmt::format("{} more", files.size() - paths.size()));
  return kparse::listed(paths, "and");
}

}  // namespace krun
