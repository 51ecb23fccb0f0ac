#include "krun/tools/grade/intake/work.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "kparse/outer/library.hpp"
#include "krun/tools/grade/intake/archive.hpp"

namespace krun {

namespace fs = std::filesystem;

Work::Work(Host& host, const Submission& submission, const Surroundings& surroundings)
    : host_(host), submission_(submission) {
  if (submission.student) {
    add_files(submission.files);
    return;
  }
  reach_.emplace(host, submission, surroundings);
  if (submission.is_folder) {
    add_files(list_folder(host, submission.path));
    return;
  }
  const HandedFile file{submission.path == "-" ? "./-" : submission.path};
  if (host.kind_of(file.path) != kcore::FileKind::Regular) {
    throw kcore::Error({}, fmt::format("there is no file '{}'", submission.path));
  }
  files_ = {file};
  if (unpack_archives()) return;
  named_file_ = file;
  add_files_of_same_student(file);
}

void Work::add_files(std::vector<HandedFile> files) {
  for (HandedFile& file : files) {
    if (file.kind != HandedFile::Kind::Clutter) files_.push_back(std::move(file));
  }
}

void Work::add_files_of_same_student(const HandedFile& file) {
  const std::optional<SiteName> site = read_site_name(file.name());
  if (!site) return;
  const fs::path folder = fs::path(file.path).parent_path();
  for (const std::string& entry : host_.entries_of(folder.empty() ? "." : folder)) {
    const std::string name = fs::path(entry).filename();
    if (name != file.name() && name.starts_with(site->prefix + "_")) files_.push_back({folder / name});
  }
}

// Office documents are zip files too, so among several files only the ending tells an archive.
bool Work::unpack_archives() {
  const auto is_archive = [&](const HandedFile& file) {
    if (file.kind == HandedFile::Kind::Unreadable) return has_archive_ending(file.name());
    return (has_archive_ending(file.name()) || (files_.size() == 1 && !is_document(file.name()))) &&
           kparse::starts_as_archive(first_bytes(host_, file));
  };
  std::vector<HandedFile> archives;
  std::vector<HandedFile> others;
  for (const HandedFile& file : files_) (is_archive(file) ? archives : others).push_back(file);
  files_ = std::move(others);
  for (const HandedFile& archive : archives) {
    check_reach(archive);
    add_files(unpack(host_, archive, kLimitsOfStudent));
  }
  return !archives.empty();
}

bool Work::is_text(const HandedFile& file) const {
  return file.kind != HandedFile::Kind::Unreadable && starts_as_text(first_bytes(host_, file));
}

bool Work::is_teachers(const HandedFile& file) const {
  return reach_ && file.kind == HandedFile::Kind::OnDisk && reach_->is_teachers(file.path);
}

Source Work::read_main(const HandedFile& file) {
  if (reach_) reach_->allow_teachers_files(is_teachers(file));
  return read(file, {});
}

// Only a link can make a listed file lead elsewhere.
void Work::check_reach(const HandedFile& file, kcore::Span wanted_at) const {
  const std::string refusal = reach_ && file.kind == HandedFile::Kind::OnDisk ? reach_->refusal(file.path) : "";
  if (refusal.empty()) return;
  const char* through = is_link(host_, file.path) ? "is a link to a file that " : "";
  throw kcore::Error(wanted_at, fmt::format("'{}' {}{}", file.path, through, refusal));
}

Source Work::read(const HandedFile& file, kcore::Span wanted_at) {
  check_reach(file, wanted_at);
  Source& source = read_[file.kind == HandedFile::Kind::OnDisk ? host_.real_path(file.path) : file.path];
  if (!source) source = read_handed_file(host_, file, wanted_at);
  return source;
}

Source Work::find_required(std::string name, kcore::Span wanted_at) {
  std::ranges::replace(name, '\\', '/');
  const fs::path path = fs::path(wanted_at.file->path()).parent_path() / name;
  // K of 2016 let the ending go.
  for (const char* ending : {"", ".k"}) {
    if (Source source = find_at(path.string() + ending, wanted_at)) return source;
  }
  if (Source source = find_renamed(name, wanted_at)) return source;
  const std::string refusal = reach_ ? reach_->refusal(path) : "";
  if (refusal.empty()) return nullptr;
  throw kcore::Error(wanted_at, fmt::format("a submission may require only its own files and the prelude, but '{}' {}",
                                            name, refusal));
}

Source Work::find_at(const std::string& path, kcore::Span wanted_at) {
  const bool has_folder = reach_ && (submission_.is_folder || named_file_);
  if (has_folder && host_.kind_of(path) == kcore::FileKind::Regular) {
    return reach_->refusal(path).empty() ? read({path == "-" ? "./-" : path}, wanted_at) : nullptr;
  }
  const fs::path normal = fs::path(path).lexically_normal();
  const auto is_it = [&](const HandedFile& file) { return fs::path(file.path).lexically_normal() == normal; };
  const auto found = std::ranges::find_if(files_, is_it);
  return found != files_.end() ? read(*found, wanted_at) : nullptr;
}

// Sites rename files and drop their folders, and on Windows and macOS a name has no case.
Source Work::find_renamed(const std::string& name, kcore::Span wanted_at) {
  const std::string wanted = kparse::lower_case(fs::path(name).filename().string());
  const fs::path from = wanted_at.file->path();
  std::vector<HandedFile> beside;
  std::vector<HandedFile> elsewhere;
  for (const HandedFile& file : files_) {
    const std::vector<std::string> names = earlier_names(file.name());
    if (file.path == from || std::ranges::count(names, wanted) + std::ranges::count(names, wanted + ".k") == 0)
      continue;
    (fs::path(file.path).parent_path() == from.parent_path() ? beside : elsewhere).push_back(file);
  }
  const bool stays_beside = !beside.empty() || kparse::outer::names_builtin_file(name);
  const std::vector<HandedFile>& found = stays_beside ? beside : elsewhere;
  if (found.empty()) return nullptr;
  if (found.size() > 1) throw kcore::Error(wanted_at, fmt::format("'{}' could be any of {}", name, listed(found)));
  // What a site did to a name is the same for the whole class, and no news.
  const std::string note = fmt::format("read {} for `requires \"{}\"`", listed(found), name);
  if (!read_site_name(found[0].name()) && std::ranges::count(notes, note) == 0) notes.push_back(note);
  return read(found[0], wanted_at);
}

std::string Work::description() const {
  const char* kind = submission_.student ? "submission" : submission_.is_folder ? "folder" : "archive";
  return fmt::format("the {} '{}'", kind, submission_.path);
}

std::string Work::listed(const std::vector<HandedFile>& files) const {
  return listed_paths(files, submission_.student ? submission_.export_folder : submission_.path);
}

}  // namespace krun
