#include "krun/tools/grade/submission.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <filesystem>

namespace krun {
namespace {

namespace fs = std::filesystem;
using kcore::FileKind;

// The file named like the suite's definition, or else the only one that could be meant.
fs::path file_in_folder(Host& host, const Suite& suite, const fs::path& folder) {
  fs::path usual = folder / fs::path(suite.definition).filename();
  if (!suite.grades_programs() && host.kind_of(usual) == FileKind::Regular) return usual;
  std::vector<fs::path> files;
  for (const std::string& entry : host.entries_of(folder)) {
    const bool is_hidden = fs::path(entry).filename().string().starts_with('.');
    if (host.kind_of(entry) == FileKind::Regular && !is_hidden) files.emplace_back(entry);
  }
  const auto is_other = [](const fs::path& file) {
    return file.extension() != ".k" && file.extension() != ".kdef" && file.extension() != ".kmaude";
  };
  if (!suite.grades_programs() && !std::ranges::all_of(files, is_other)) std::erase_if(files, is_other);
  if (files.size() == 1) return files[0];
  if (files.empty()) throw kcore::Error({}, fmt::format("the folder '{}' holds no file", folder.string()));
  throw kcore::Error({}, fmt::format("the folder '{}' holds both {} and {}; name the file to grade", folder.string(),
                                     files[0].filename().string(), files[1].filename().string()));
}

}  // namespace

std::string submitted_file(Host& host, const Suite& suite, std::string path) {
  if (host.kind_of(path) == FileKind::Folder) path = file_in_folder(host, suite, path);
  if (host.kind_of(path) != FileKind::Regular) throw kcore::Error({}, fmt::format("there is no file '{}'", path));
  if (!kparse::is_under(host, path, fs::path(path).parent_path())) {
    throw kcore::Error({}, fmt::format("'{}' is a link to a file outside its folder", path));
  }
  return path == "-" ? "./-" : path;
}

}  // namespace krun
