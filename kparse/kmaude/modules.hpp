// The modules of a .kmaude file as written, before any name in them is looked up.
#pragma once

#include <optional>

#include "kcore/model/diagnostic.hpp"
#include "kparse/kmaude/tokens.hpp"
#include "kparse/outer/syntax_tree.hpp"

namespace kparse::kmaude {

using outer::Name;

struct SortDeclaration {
  Name name;
  bool is_syntax = false;
  std::optional<Name> synonym_of;
};

struct OperatorDeclaration {
  Name name;
  std::vector<Name> arguments;
  Name result;
  bool is_syntax = false;
  kcore::Attributes attributes;
  Span span;
};

struct VariableDeclaration {
  Name name;
  Name sort;
};

// A statement whose terms are in the definition's own grammar: `kconf`, `kcxt`, a rule or an equation.
struct Statement {
  std::string_view keyword;
  std::string label;
  std::vector<Span> tokens;
  kcore::Attributes attributes;
  Span span;
};

struct Module {
  enum class Kind : uint8_t { Syntax, Configuration, Semantics, Definition };
  Kind kind = Kind::Definition;
  Name language;
  bool in_prelude = false;
  std::vector<Name> includes;
  std::vector<SortDeclaration> sorts;
  std::vector<std::pair<Name, Name>> subsorts;  // lower, upper
  std::vector<OperatorDeclaration> operators;
  std::vector<VariableDeclaration> variables;
  std::vector<Statement> statements;
  Span span;

  // IMP-K-SYNTAX for the syntax of IMP, and IMP for its definition.
  std::string name() const;
};

// After a fault it reports, and goes on at the next statement.
std::vector<Module> read_modules(const kcore::SourceFile& file, bool in_prelude, kcore::Diagnostics& diagnostics);

}  // namespace kparse::kmaude
