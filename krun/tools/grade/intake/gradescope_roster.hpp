// The file in which a Gradescope export says whose each folder is:
//
//   submission_101:
//     :submitters:
//     - :name: Ada
//       :sid: '11'
//       :email: ada@example.edu
#pragma once

#include <map>

#include "kcore/model/source.hpp"
#include "krun/tools/grade/intake/names.hpp"

namespace krun {

constexpr const char* kGradescopeRoster = "submission_metadata.yml";

// By the name of the folder.
using Roster = std::map<std::string, std::vector<Student>>;

// Throws kcore::Error if the file is no YAML.
Roster read_gradescope_roster(const kcore::SourceFile& file);

}  // namespace krun
