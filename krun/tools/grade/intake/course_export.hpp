// All submissions of a class, as Canvas, Moodle or Gradescope exports them: an archive, or the folder that it unpacks
// to.
#pragma once

#include "krun/tools/grade/intake/submission.hpp"

namespace krun {

// A submission for each student; none if the path is no such export. What belongs to no student gets a remark.
std::vector<Submission> read_course_export(Host& host, const Suite& suite, const std::string& path,
                                           kcore::Diagnostics& remarks);

}  // namespace krun
