#include <fmt/core.h>

#include <filesystem>

#include "krun/cli/grade/outputs.hpp"
#include "krun/cli/host/output.hpp"

namespace krun {
namespace {

void record_file(const std::optional<Wanted>& file, const std::string& text, bool overwrite) {
  if (!file || (file->text && file->text->text() == text)) return;
  if (file->text && !overwrite) {
    return write_stdout(fmt::format("kept   {} (it differs; --overwrite replaces it)\n", file->path));
  }
  const std::filesystem::path folder = std::filesystem::path(file->path).parent_path();
  if (!folder.empty()) create_folder(folder);
  write_file(file->path, text);
  write_stdout(fmt::format("wrote  {}\n", file->path));
}

}  // namespace

int record_expectations(const Gradebook& book, bool overwrite) {
  int status = kSuccess;
  for (const SubmissionResult& reference : book.submissions) {
    for (size_t index = 0; index < reference.cases.size(); ++index) {
      const Case& item = book.suite.cases[index];
      const CaseResult& result = reference.cases[index];
      if (result.verdict != Verdict::Passed) {
        write_stderr(fmt::format("not recorded: {} ({})\n{}\n", item.name, name_of(result.verdict), result.details));
        status = kMismatch;
        continue;
      }
      record_file(item.outcomes ? item.outcomes : item.expect, result.configuration.actual, overwrite);
      record_file(item.output, result.output.actual, overwrite);
    }
  }
  return status;
}

}  // namespace krun
