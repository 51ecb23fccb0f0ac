#include "krun/tools/grade/intake/course_export.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "kparse/outer/markdown.hpp"
#include "krun/tools/grade/intake/archive.hpp"
#include "krun/tools/grade/intake/gradescope_roster.hpp"

namespace krun {
namespace {

using Files = std::vector<HandedFile>;

// A file or folder directly in the folder that may be an export.
struct TopEntry {
  bool is_folder = false;
  Files files;  // itself, or all below it
};

struct TopFolder {
  std::string path;
  std::map<std::string, TopEntry> entries;
};

TopFolder top_folder(const std::string& path, const Files& files) {
  TopFolder top{path};
  for (const HandedFile& file : files) {
    if (file.path.size() <= path.size() + 1 || !is_within(file.path, path)) continue;
    const size_t end = file.path.find('/', path.size() + 1);
    const std::string name = file.path.substr(path.size() + 1, end - path.size() - 1);
    if (is_clutter(name) && (name.starts_with('.') || !read_site_name(name))) continue;
    TopEntry& entry = top.entries[name];
    entry.is_folder |= end != std::string::npos;
    entry.files.push_back(file);
  }
  return top;
}

bool could_be_work(const Suite& suite, const std::string& name, const TopEntry& entry) {
  if (entry.is_folder) return true;
  if (is_document(name)) return false;
  return suite.grades_programs() || has_definition_ending(name) || has_archive_ending(name) ||
         kparse::outer::is_markdown(name) || name.ends_with(".txt");
}

bool is_of_gradescope(const TopFolder& top) { return top.entries.contains(kGradescopeRoster); }

// One student's folder may happen to hold a name such as test_1_2_a.k, so the site's names must be most of the work.
bool is_of_canvas_or_moodle(const Suite& suite, const TopFolder& top) {
  size_t named = 0;
  size_t named_work = 0;
  size_t other_work = 0;
  for (const auto& [name, entry] : top.entries) {
    const bool is_named = read_site_name(name).has_value();
    named += is_named ? 1 : 0;
    (is_named ? named_work : other_work) += could_be_work(suite, name, entry) ? 1 : 0;
  }
  return named > 0 && (other_work == 0 || named_work > other_work);
}

// An export may be inside folders that hold nothing else.
std::optional<TopFolder> find_export(const Suite& suite, std::string path, const Files& files) {
  constexpr int kMaxWrappingFolders = 3;
  for (int depth = 0; depth <= kMaxWrappingFolders; ++depth) {
    TopFolder top = top_folder(path, files);
    if (is_of_gradescope(top) || is_of_canvas_or_moodle(suite, top)) return top;
    if (top.entries.size() != 1) break;
    path += "/" + top.entries.begin()->first;
  }
  return std::nullopt;
}

// A link in an export could lead to a classmate's work.
void refuse_links(Host& host, Files& files) {
  for (HandedFile& file : files) {
    if (file.kind != HandedFile::Kind::OnDisk || !is_link(host, file.path)) continue;
    file = {.path = file.path, .kind = HandedFile::Kind::Unreadable, .fault = "is a link"};
  }
}

std::vector<Submission> students_by_site_names(const TopFolder& top, Files& strays) {
  std::map<std::string, Submission> by_prefix;
  for (const auto& [name, entry] : top.entries) {
    const std::optional<SiteName> site = read_site_name(name);
    if (!site) {
      strays.push_back({top.path + "/" + name});
      continue;
    }
    Submission& submission = by_prefix[site->prefix];
    submission.path = top.path + "/" + site->prefix;
    submission.student = site->student;
    submission.export_folder = top.path;
    submission.files.insert(submission.files.end(), entry.files.begin(), entry.files.end());
  }
  std::vector<Submission> submissions;
  submissions.reserve(by_prefix.size());
  for (auto& [prefix, submission] : by_prefix) submissions.push_back(std::move(submission));
  return submissions;
}

Roster roster_or_warning(Host& host, const TopFolder& top, kcore::Diagnostics& remarks) {
  try {
    return read_gradescope_roster(*read_handed_file(host, top.entries.at(kGradescopeRoster).files[0]));
  } catch (const kcore::Error& error) {
    remarks.push_back(error.as_warning("", "; so the rows have no students' names"));
    return {};
  }
}

// Each member of a group gets a row.
std::vector<Submission> students_by_roster(Roster roster, const TopFolder& top, Files& strays) {
  for (const auto& [name, entry] : top.entries) {
    if (name == kGradescopeRoster || roster.contains(name)) continue;
    name.starts_with("submission_") ? roster[name].clear() : strays.push_back({top.path + "/" + name});
  }
  std::vector<Submission> submissions;
  for (auto& [folder, students] : roster) {
    const auto entry = top.entries.find(folder);
    if (students.empty()) students.emplace_back();
    for (const Student& student : students) {
      const std::string path = top.path + "/" + folder;
      submissions.push_back({.path = student.name.empty() ? path : fmt::format("{} ({})", path, student.name),
                             .student = student,
                             .export_folder = path,
                             .files = entry != top.entries.end() ? entry->second.files : Files()});
    }
  }
  return submissions;
}

// Nothing unless it is an export. Whatever else is wrong with the path is reported when it is graded as one submission.
std::optional<TopFolder> open_export(Host& host, const Suite& suite, const std::string& path) {
  const kcore::FileKind kind = host.kind_of(path);
  const bool is_archive = kind == kcore::FileKind::Regular && kparse::starts_as_archive(first_bytes(host, {path}));
  if (kind != kcore::FileKind::Folder && !is_archive) return std::nullopt;
  Files files;
  try {
    files = is_archive ? unpack(host, {path}, kLimitsOfClass, Unpacking::NamesOnly) : list_folder(host, path);
  } catch (const kcore::Error&) {
    return std::nullopt;
  }
  if (!find_export(suite, path, files)) return std::nullopt;
  if (is_archive) files = unpack(host, {path}, kLimitsOfClass);
  refuse_links(host, files);
  return find_export(suite, path, files);
}

}  // namespace

std::vector<Submission> read_course_export(Host& host, const Suite& suite, const std::string& path,
                                           kcore::Diagnostics& remarks) {
  const std::optional<TopFolder> top = open_export(host, suite, path.substr(0, path.find_last_not_of('/') + 1));
  if (!top) return {};
  Files strays;
  std::vector<Submission> submissions = is_of_gradescope(*top)
                                            ? students_by_roster(roster_or_warning(host, *top, remarks), *top, strays)
                                            : students_by_site_names(*top, strays);
  if (!strays.empty() && !submissions.empty()) {
    remarks.emplace_back(kcore::Severity::Warning, kcore::Span{},
                         fmt::format("'{}' also holds {}, which no student's name goes with", top->path,
                                     listed_paths(strays, top->path)));
  }
  return submissions;
}

}  // namespace krun
