// Lowered patterns as Maude's equations and rules.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "krun/tools/export/maude/names.hpp"

namespace krun::maude {

struct Statement {
  std::string label;  // of a rule; an equation has none
  kcore::Pattern left;
  kcore::Pattern right;
  std::optional<kcore::Pattern> condition;
  std::optional<kcore::Pattern> guard;  // a second condition, tested last
  bool otherwise = false;
};

// A pattern for an operator that is not the definition's. Without arguments it can be any Maude text.
inline kcore::Pattern verbatim(std::string name, std::vector<kcore::Pattern> arguments = {}) {
  return {.kind = kcore::PatternKind::Apply, .name = std::move(name), .children = std::move(arguments)};
}

// Whether a parent holds this cell's instances side by side, in a term of sort Cells.
bool is_in_soup(const kcore::CellDeclaration& cell);

// One statement for each way through the #Or on the left, then the helpers that stand for #let and :=K.
// Throws kcore::Error.
std::string statement_text(const kcore::Definition& definition, Names& names, const Statement& statement);

}  // namespace krun::maude
