#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kcore/model/attributes.hpp"
#include "kcore/model/pattern.hpp"

namespace kcore {

// How the instances of a cell stand in their parent's argument.
enum class Multiplicity : uint8_t {
  One,       // the cell
  Optional,  // the cell, or .K
  Map,       // a Map from the content of each instance's first child cell to the instance
  Set,       // a Set of instances
  List,      // a List of instances
  Bag,       // multiplicity="*" without a type: a Map from instance to count
};

enum class Stream : uint8_t { None, Input, Output, ErrorOutput };

// As a term, a leaf cell is `symbol` over its content, and any other is `symbol` over one argument for each child.
struct CellDeclaration {
  std::string name;
  CellId parent = CellId::None;
  std::vector<CellId> children;
  Multiplicity multiplicity = Multiplicity::One;
  Stream stream = Stream::None;
  SortId sort = SortId::None;          // ThreadCell for <thread>
  SortId content_sort = SortId::None;  // of a leaf. <k> is always of sort K
  SortId written_sort = SortId::None;  // the same, unless that is how a hooked sort is stored
  SymbolId symbol = SymbolId::None;
  SymbolId fragment = SymbolId::None;  // of sort ThreadCellFragment; none for a leaf
  std::optional<Pattern> initial;      // a leaf's content as declared
  Attributes attributes;
  ModuleId module = ModuleId::None;
  Span span;

  bool is_leaf() const { return children.empty(); }
};

// A claim may name the counter of fresh values as this cell. It is declared only then.
constexpr std::string_view kCounterCell = "generatedCounter";

struct Configuration {
  Table<CellId, CellDeclaration> cells;
  // Always <generatedTop>, around the declared cells. It is printed only when it has several children.
  CellId top = CellId::None;
  // From `parser="PGM, M"`: the module in whose grammar "$PGM" is written.
  std::map<std::string, ModuleId, std::less<>> parsers;

  ModuleId parser_of(std::string_view variable) const {
    const auto found = parsers.find(variable);
    return found == parsers.end() ? ModuleId::None : found->second;
  }

  std::vector<Pattern> ensured;  // of the values `?X` that cells start with

  // The cell in which a rule without cells applies: the one marked `maincell`, or else <k>. None if there is neither.
  CellId main = CellId::None;

  // How many cells are around it.
  size_t depth_of(const CellDeclaration& cell) const {
    size_t depth = 0;
    for (CellId outer = cell.parent; outer != CellId::None; outer = cells[outer].parent) ++depth;
    return depth;
  }

  std::optional<CellId> find(std::string_view name) const {
    for (CellId id : cells.ids()) {
      if (cells[id].name == name) return id;
    }
    return std::nullopt;
  }
};

}  // namespace kcore
