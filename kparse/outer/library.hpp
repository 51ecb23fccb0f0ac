// The modules that a definition can import: those of its own files, and the prelude's.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "kparse/load.hpp"
#include "kparse/outer/syntax_tree.hpp"

namespace kparse::outer {

// K keeps its builtin modules in files of certain names. Ours need no `requires`, so such a file need not exist.
bool names_builtin_file(const std::string& name);

class Library {
 public:
  Library(kcore::Host& host, const LoadOptions& options, kcore::Diagnostics& diagnostics)
      : host_(host), options_(options), diagnostics_(diagnostics) {}

  // Reads the definition's main file and all that it requires. A shipped file requires other shipped files.
  void read(Source file, bool is_shipped);
  // After that. It may be one of the definition's files, and it finds those by their names wherever it is.
  void read_specification(Source file);

  void add_module(ModuleSyntax module);
  // The file of this path under kdefs/, which joins the sources.
  const kcore::SourceFile& embedded_source(std::string_view path);

  // The user's modules, those of required files first.
  const std::deque<ModuleSyntax>& modules() const { return modules_; }
  // A user's module hides the prelude's of that name, except from the prelude itself. Null if there is none.
  const ModuleSyntax* find(std::string_view name, bool from_prelude = false);
  // These know only the user's modules. K's main module is the one that is named after its file.
  const ModuleSyntax* own_module(std::string_view name) const;
  const ModuleSyntax* module_named_after(const std::string& path) const;
  // The one that is named after the file, or else its last. Null if it has none.
  const ModuleSyntax* main_module_of(const std::string& path) const;
  std::vector<std::string> module_names() const;
  // The prelude's modules whose source has this text.
  std::vector<const ModuleSyntax*> prelude_modules_with(std::string_view text);
  // The module to import for a sort or a terminal; empty if none has it. This parses the whole prelude.
  std::string module_with(std::string_view word);

  const Source& main_file() const { return main_file_; }
  // The path by which the specification was read; empty if there is none.
  const std::string& specification_path() const { return specification_path_; }
  const std::vector<Source>& sources() const { return sources_; }
  const std::vector<kcore::Prose>& prose() const { return prose_; }
  Span old_keyword() const { return old_keyword_; }
  Span token_in_braces() const { return token_in_braces_; }
  bool is_kmaude() const { return main_file_->path().ends_with(".kmaude"); }
  // False if a required file could not be read, or a module was lost to a fault.
  bool is_complete() const { return is_complete_; }

 private:
  // A module of the prelude is parsed only when it is asked for.
  struct PreludeEntry {
    std::string_view path;
    uint32_t begin = 0;
    uint32_t end = 0;
    std::optional<ModuleSyntax> syntax;
  };

  void add_file(Source file, bool is_shipped, unsigned depth);
  void require(const Name& name, const kcore::SourceFile& from, bool from_shipped, unsigned depth);
  void require_confined(const Name& name, unsigned depth);
  std::optional<std::string> locate(const Name& name, const kcore::SourceFile& from) const;
  void index_prelude();
  const ModuleSyntax* prelude_module(std::string_view name);

  kcore::Host& host_;
  const LoadOptions& options_;
  kcore::Diagnostics& diagnostics_;
  Source main_file_;
  std::string specification_path_;
  std::vector<Source> sources_;
  std::vector<kcore::Prose> prose_;
  std::deque<ModuleSyntax> modules_;
  std::map<std::string_view, const ModuleSyntax*> by_name_;
  std::set<std::string> opened_;  // the real paths of the files
  std::map<std::string_view, PreludeEntry> prelude_;
  std::map<std::string_view, Source> prelude_sources_;
  Span old_keyword_;
  Span token_in_braces_;
  bool is_complete_ = true;
};

}  // namespace kparse::outer
