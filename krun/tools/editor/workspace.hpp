// The files that are open in an editor, and the definitions that they belong to.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "krun/session/unsaved_files.hpp"
#include "krun/tools/editor/analysis.hpp"

namespace krun {

class Workspace {
 public:
  struct Document {
    Source text;
    bool is_program = false;
    std::optional<DefinitionPlace> definition;  // none for a program of no known language, or Markdown without K
  };

  Workspace(Host& host, Options options) : files_(host), options_(std::move(options)) {}

  // Every path here is a real one.
  std::string real_path(const std::string& path) { return files_.real_path(path); }

  void open(const std::string& path, std::string_view text, bool is_program);
  void change(const std::string& path, std::string_view text);
  void close(const std::string& path);
  // After files have been saved, made or removed.
  void look_again();

  // Null if it is not open.
  const Document* document(const std::string& path) const;
  // It is loaded if a file of it has changed. Null if the document has no definition.
  Analysis* analysis_of(const std::string& path);

  // The messages for each file that has any, and for each open one.
  std::map<std::string, kcore::Diagnostics> diagnostics();
  // False if all messages have their fixes already.
  bool lacks_fixes() const;
  void find_fixes(const std::function<bool()>& gives_way);

 private:
  void find_definition(const std::string& path, Document& document);
  void forget_analyses_with(const std::string& path);

  UnsavedFiles files_;
  Options options_;
  std::map<std::string, Document> documents_;
  std::map<std::string, std::unique_ptr<Analysis>> analyses_;  // by DefinitionPlace::name
  std::map<std::string, kcore::Diagnostics> program_errors_;   // of those that have not changed since
};

}  // namespace krun
