// A definition as it stands in the editor. It is loaded at once, and all else is worked out when it is first asked for.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "krun/tools/check/check.hpp"
#include "krun/tools/editor/mentions.hpp"

namespace krun {

class Analysis {
 public:
  // It throws nothing that a text can cause.
  Analysis(Host& host, DefinitionPlace place);

  const kcore::Definition& definition() const { return *checked_.definition; }
  const kcore::Diagnostics& remarks() const { return checked_.remarks; }
  // Null if the definition has no such file. Any path of the file will do.
  const kcore::SourceFile* source(const std::string& path) const;
  // The definition's own files, and not those that are built in.
  const std::map<std::string, const kcore::SourceFile*>& files() const { return files_; }

  // Gives the remarks their fixes, unless `gives_way` stops it first.
  void find_fixes(const std::function<bool()>& gives_way);
  bool has_fixes() const { return has_fixes_; }

  const Mentions& mentions(const kcore::SourceFile& file);
  // As `krun check --rule` prints it. Empty if the offset is in no rule, or in one with an error.
  std::string completed_rule(const kcore::SourceFile& file, uint32_t offset);

  kcore::Diagnostics check_program(const kcore::SourceFile& program);
  Mentions program_mentions(const kcore::SourceFile& program);

 private:
  bool has_grammar() const { return definition().configuration.top != kcore::CellId::None; }
  kparse::InnerParser& parser();

  Host& host_;
  DefinitionPlace place_;
  CheckedDefinition checked_;
  std::map<std::string, const kcore::SourceFile*> files_;  // by their real paths
  bool has_fixes_ = false;
  std::map<const kcore::SourceFile*, Mentions> mentions_;
  std::optional<kparse::InnerParser> parser_;
};

}  // namespace krun
