// Which files on disk a submission may read. Its folder may also hold classmates' work, and the teacher's.
#pragma once

#include <set>

#include "krun/tools/grade/intake/submission.hpp"

namespace krun {

// What is there beside one submission.
struct Surroundings {
  std::vector<Submission> submissions;
  std::set<std::string> teachers_files;  // real paths
};

class Reach {
 public:
  // For a submission that was given as a file or a folder.
  Reach(Host& host, const Submission& own, const Surroundings& surroundings);

  // Why the file may not be read, to follow its name; empty if it may. It does not tell whether the file exists.
  std::string refusal(const std::string& path) const;
  // The teacher's own files can be graded too, but not through a link.
  bool is_teachers(const std::string& path) const;
  void allow_teachers_files(bool allowed) { allows_teachers_files_ = allowed; }

 private:
  bool is_anothers(const std::string& real_path) const;

  Host& host_;
  const Submission& own_;
  const Surroundings& surroundings_;
  std::string folder_;
  bool allows_teachers_files_ = false;
};

}  // namespace krun
