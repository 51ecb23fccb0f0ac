// What the steps of loading a definition share.
#pragma once

#include <list>
#include <set>
#include <string>
#include <vector>

#include "kparse/outer/library.hpp"

namespace kparse::load {

using kcore::ModuleId;
using kcore::ProductionId;
using kcore::SortId;
using kcore::Span;
using kcore::SymbolId;

struct Loading {
  outer::Library& library;
  kcore::Definition& definition;
  kcore::Diagnostics diagnostics;
  bool is_for_proofs = false;

  // A module comes after those that it imports, and those that the main module reaches come first.
  kcore::Table<ModuleId, const outer::ModuleSyntax*> written;
  kcore::Table<ModuleId, std::vector<bool>> reached;  // through any imports, itself included
  std::list<outer::ModuleSyntax> instantiated;        // these stand in `written` for modules with families of sorts
  std::vector<outer::Name> awaited_cell_sorts;        // used by productions before the configuration declares them
  std::vector<kcore::CellId> spare_cells;  // outermost cells that are in the state only if a rule needs them there
  // False after a fault that would make correct rules look wrong.
  bool grammar_is_sound = true;
  // After a lesser fault, only the rules that contain one of these would look wrong, so they get no error.
  std::vector<std::string> words_of_broken_syntax;
  // A module of the user's, and a module of the prelude that it should import.
  using ImportSet = std::set<std::pair<const outer::ModuleSyntax*, std::string>>;
  ImportSet missing_imports;
  ImportSet assumed_imports;
  // For a second try in a laxer dialect: a rule that the first could not read. If it still fails, the try ends there.
  Span rule_that_failed;

  bool reaches(ModuleId from, ModuleId to) const {
    return index_of(to) < reached[from].size() && reached[from][index_of(to)];
  }
  const kcore::Dialect& dialect() const { return definition.dialect; }

  bool is_terminal(std::string_view word) const;
  bool uses_broken_syntax(Span text) const;
  // Takes note of a sentence or a production that did not parse.
  void note_broken_syntax(Span broken);

  // Throws once there are too many.
  kcore::Diagnostic& error(Span span, std::string message);
  kcore::Diagnostic& error(kcore::MessageCode code, Span span, std::string message);
  kcore::Diagnostic& grammar_error(Span span, std::string message) {
    grammar_is_sound = false;
    return error(span, std::move(message));
  }
  void warn(Span span, std::string message) { warn({kcore::Severity::Warning, span, std::move(message)}); }
  void warn(kcore::Diagnostic warning);
  // Keeps the faults of a step that throws, each once. A limit ends the loading.
  void keep(const kcore::Error& fault);
  template <class Step>
  bool attempt(const Step& step) {
    try {
      step();
      return true;
    } catch (const kcore::Error& fault) {
      keep(fault);
      return false;
    }
  }
};

}  // namespace kparse::load
