#include "krun/tools/grade/intake/submission.hpp"

#include "krun/tools/grade/intake/course_export.hpp"

namespace krun {

std::vector<Submission> find_submissions(Host& host, const Suite& suite, const std::vector<std::string>& paths,
                                         kcore::Diagnostics& remarks) {
  std::vector<Submission> submissions;
  for (const std::string& path : paths) {
    if (path.empty()) throw kcore::Error({}, "a submission's path is empty");
    submissions.push_back({path, location_of(host, path), host.kind_of(path) == kcore::FileKind::Folder});
  }
  if (paths.size() != 1) return submissions;
  std::vector<Submission> students = read_course_export(host, suite, paths[0], remarks);
  return students.empty() ? submissions : students;
}

}  // namespace krun
