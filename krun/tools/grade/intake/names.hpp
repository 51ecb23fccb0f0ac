// What the name of a file that was handed in says about it. Each function takes a name without its folder.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace krun {

// What systems and tools leave beside a student's work, such as __MACOSX, .git or tally-kompiled.
bool is_clutter(std::string_view name);
// A README, a report, a picture and the like.
bool is_document(std::string_view name);
// .k, .kdef or .kmaude
bool has_definition_ending(std::string_view name);
bool has_archive_ending(std::string_view name);

struct Student {
  std::string name;
  std::string id;
  std::string email;
  bool is_late = false;
};

// The name that Canvas or Moodle gives to a student's file or folder.
struct SiteName {
  Student student;
  std::string prefix;    // the same for all files of one student
  std::string original;  // what the student called it; empty for a folder
};

std::optional<SiteName> read_site_name(const std::string& name);

// The name in lower case, and then what it may have been before a site, a browser or an editor changed it:
// sam_13_503_tally-1.k.txt, tally-1.k.txt, tally-1.k, tally.k.
std::vector<std::string> earlier_names(const std::string& name);

}  // namespace krun
