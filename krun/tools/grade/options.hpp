#pragma once

#include <string>
#include <vector>

namespace krun {

struct GradeOptions {
  std::string suite;
  std::vector<std::string> submissions;
  size_t jobs = 1;
  size_t shard = 1;
  size_t shard_count = 1;
  bool record = false;
  bool overwrite = false;
  bool coverage = false;
  bool mutants = false;
  bool for_students = false;  // withhold what went wrong in hidden cases
  bool color = false;
  std::string json_file;
  std::string junit_file;
  std::string csv_file;
  std::string html_file;
  std::string gradescope_file;
};

}  // namespace krun
