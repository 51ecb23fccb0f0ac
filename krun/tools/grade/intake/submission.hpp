// The rows of a gradebook, from the paths that the teacher gave.
#pragma once

#include <optional>

#include "krun/tools/grade/intake/handed_file.hpp"
#include "krun/tools/grade/intake/names.hpp"
#include "krun/tools/grade/suite.hpp"

namespace krun {

struct Submission {
  std::string path;  // names the row

  // Of a file or folder that was given as such.
  std::string location;  // see location_of
  bool is_folder = false;

  // Of a student in a course site's export.
  std::optional<Student> student;
  std::string export_folder;  // where the paths of the files start
  std::vector<HandedFile> files;
};

// A path that is given alone may be a course site's export, which has a submission for each student. Beside others it
// never is: a student could otherwise add rows in any name. Throws kcore::Error.
std::vector<Submission> find_submissions(Host& host, const Suite& suite, const std::vector<std::string>& paths,
                                         kcore::Diagnostics& remarks);

}  // namespace krun
