// The files of one submission, and what `requires` finds among them.
#pragma once

#include <map>

#include "krun/tools/grade/intake/reach.hpp"

namespace krun {

// All of it throws kcore::Error for what cannot or may not be read.
class Work {
 public:
  Work(Host& host, const Submission& submission, const Surroundings& surroundings);

  // The file that the teacher named, unless that is an archive or a folder.
  const std::optional<HandedFile>& named_file() const { return named_file_; }
  // Without clutter.
  const std::vector<HandedFile>& files() const { return files_; }
  // Puts what each archive holds in its place. False if there is none.
  bool unpack_archives();

  bool is_text(const HandedFile& file) const;
  bool is_teachers(const HandedFile& file) const;
  // A file to start from. If it is the teacher's, it may then require the teacher's other files.
  Source read_main(const HandedFile& file);
  // For LoadOptions::find_required.
  Source find_required(std::string name, kcore::Span wanted_at);

  // For messages: "the folder 'ada'", and "a.k and parts/b.k".
  std::string description() const;
  std::string listed(const std::vector<HandedFile>& files) const;

  // The choices that were made for the student, which the teacher should hear of.
  std::vector<std::string> notes;

 private:
  void add_files(std::vector<HandedFile> files);
  void add_files_of_same_student(const HandedFile& file);
  void check_reach(const HandedFile& file, kcore::Span wanted_at = {}) const;
  Source read(const HandedFile& file, kcore::Span wanted_at);
  Source find_at(const std::string& path, kcore::Span wanted_at);
  Source find_renamed(const std::string& name, kcore::Span wanted_at);

  Host& host_;
  const Submission& submission_;
  std::optional<Reach> reach_;  // none for a student of an export, who has only the listed files
  std::optional<HandedFile> named_file_;
  std::vector<HandedFile> files_;
  std::map<std::string, Source> read_;  // by real path, so that a file has one name however it is required
};

}  // namespace krun
