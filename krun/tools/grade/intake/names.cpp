#include "krun/tools/grade/intake/names.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <filesystem>

#include "kparse/text/text.hpp"

namespace krun {
namespace {

bool ends_in_one_of(std::string_view name, std::initializer_list<std::string_view> endings) {
  const std::string lower = kparse::lower_case(name);
  return std::ranges::any_of(endings, [&](std::string_view ending) { return lower.ends_with(ending); });
}

// A name on disk need not be UTF-8.
struct NamePattern : RE2 {
  explicit NamePattern(const char* pattern) : RE2(pattern, RE2::Latin1) {}
};

// NAME_ID_assignsubmission_PLUGIN_ as a folder, or in front of the name of a file. A default group has no ID.
std::optional<SiteName> read_moodle_name(const std::string& name) {
  static const NamePattern kPattern(R"(((.+?)(?:_(\d+))?)_assignsubmission_[a-z]+_?(.*))");
  SiteName site;
  if (!RE2::FullMatch(name, kPattern, &site.prefix, &site.student.name, &site.student.id, &site.original)) return {};
  return site;
}

// NAME_ID_FILEID_FILE, with LATE before the ID of a late student. Text and links that were typed in are pages.
// Under anonymous grading, anon_ID stands for both the name and the ID.
std::optional<SiteName> read_canvas_name(const std::string& name) {
  static const NamePattern kAnonymous(R"(((LATE_)?(anon)_([[:alnum:]]+))_(?:\d+_(.+)|(?:text|link)\.html))");
  static const NamePattern kNamed(R"(((.+?)_(?i:(late)_)?(\d+))_(?:\d+_(.+)|(?:text|link)\.html))");
  SiteName site;
  Student& student = site.student;
  std::string late;
  if (!RE2::FullMatch(name, kAnonymous, &site.prefix, &late, &student.name, &student.id, &site.original) &&
      !RE2::FullMatch(name, kNamed, &site.prefix, &student.name, &late, &student.id, &site.original)) {
    return {};
  }
  student.is_late = !late.empty();
  return site;
}

}  // namespace

bool is_clutter(std::string_view name) {
  return name.starts_with('.') || name == "__MACOSX" || name == "__pycache__" || name == "node_modules" ||
         ends_in_one_of(name, {"-kompiled", "~", ".bak", ".swp", "thumbs.db", "desktop.ini", ":zone.identifier"});
}

bool is_document(std::string_view name) {
  const std::string stem = kparse::lower_case(std::filesystem::path(name).stem().string());
  return stem == "readme" || stem == "license" || stem == "licence" || stem == "makefile" ||
         ends_in_one_of(name, {".pdf", ".doc", ".docx", ".odt", ".rtf", ".hwp", ".html", ".png", ".jpg", ".jpeg",
                               ".csv", ".xlsx", ".yml"});
}

bool has_definition_ending(std::string_view name) { return ends_in_one_of(name, {".k", ".kdef", ".kmaude"}); }

bool has_archive_ending(std::string_view name) {
  return ends_in_one_of(name, {".zip", ".tar", ".gz", ".tgz", ".bz2", ".xz", ".zst", ".7z", ".rar"});
}

std::optional<SiteName> read_site_name(const std::string& name) {
  // Most names are told apart without compiling a pattern.
  if (std::ranges::count(name, '_') < 2) return {};
  const std::optional<SiteName> moodle = read_moodle_name(name);
  const std::optional<SiteName> canvas = read_canvas_name(name);
  // The student chose the end of the name, and may have made it look like the other site's.
  return moodle && (!canvas || moodle->prefix.size() <= canvas->prefix.size()) ? moodle : canvas;
}

std::vector<std::string> earlier_names(const std::string& name) {
  std::vector<std::string> names = {kparse::lower_case(name)};
  if (const auto site = read_site_name(name); site && !site->original.empty()) {
    names.push_back(kparse::lower_case(site->original));
  }
  const std::filesystem::path without_last_ending = std::filesystem::path(names.back()).stem();
  if (names.back().ends_with(".txt") && without_last_ending.has_extension()) names.push_back(without_last_ending);
  if (names.back().find_first_of("-( ") == std::string::npos) return names;
  static const NamePattern kCopy(R"((.+?)(?:-\d+| ?\(\d+\)|(?: -)? copy(?: \d+)?)(\.[^.]+)?)");
  for (std::string stem, ending; RE2::FullMatch(names.back(), kCopy, &stem, &ending);) names.push_back(stem + ending);
  return names;
}

}  // namespace krun
