// What the steps of loading a definition share.
#pragma once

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

  // A module comes after those that it imports, and those that the main module reaches come first.
  kcore::Table<ModuleId, const outer::ModuleSyntax*> written;
  kcore::Table<ModuleId, std::vector<bool>> reached;  // through any imports, itself included
  std::vector<outer::Name> awaited_cell_sorts;        // used by productions before the configuration declares them
  // False after a fault that would make correct rules look wrong.
  bool grammar_is_sound = true;

  bool reaches(ModuleId from, ModuleId to) const {
    return index_of(to) < reached[from].size() && reached[from][index_of(to)];
  }
  bool is_k7() const { return definition.dialect == kcore::Dialect::K7; }

  kcore::Diagnostic& error(Span span, std::string message) {
    return diagnostics.emplace_back(kcore::Severity::Error, span, std::move(message));
  }
  kcore::Diagnostic& grammar_error(Span span, std::string message) {
    grammar_is_sound = false;
    return error(span, std::move(message));
  }
  void warn(Span span, std::string message) {
    diagnostics.emplace_back(kcore::Severity::Warning, span, std::move(message));
  }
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
