#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "kcore/model/definition.hpp"

namespace kcore {

// What the passes look up in a definition, and the few symbols that they add to it.
class Vocabulary {
 public:
  explicit Vocabulary(Definition& definition);

  const Definition& definition() const { return definition_; }
  const Dialect& dialect() const { return definition_.dialect; }
  Signature& signature() const { return definition_.signature; }
  const Configuration& configuration() const { return definition_.configuration; }
  const CellDeclaration& operator[](CellId cell) const { return configuration().cells[cell]; }

  // CellId::None if there is no such cell.
  CellId k_cell() const { return configuration().main; }
  CellId cell_of_sort(SortId sort) const;
  CellId cell_of_fragment_sort(SortId sort) const;
  // The child of `ancestor` that is or holds `cell`.
  CellId child_towards(CellId ancestor, CellId cell) const;

  // Null for a symbol without a production.
  const Production* production_of(SymbolId symbol) const;
  bool has_attribute(SymbolId symbol, std::string_view attribute) const;
  // How a message refers to a symbol: `f`, or `_ + _`.
  std::string display_name(SymbolId symbol) const;
  // The symbol without a production that stands for all those of one label, if there is one; else the symbol itself.
  SymbolId common_overload(SymbolId symbol) const;
  std::optional<SymbolId> empty_list_of(SortId list_sort) const;
  // The S of isS.
  std::optional<SortId> sort_tested_by(SymbolId symbol) const;

  // These add the function if the definition has not imported or used it.
  SymbolId predicate_of(SortId sort);
  Pattern call_hook(const std::string& hook, SortId sort, std::vector<Pattern> arguments);

  // Makes `condition` also require `more`, after what it requires already.
  void conjoin(std::optional<Pattern>& condition, Pattern more) const;
  Pattern negate(Pattern condition) const;

 private:
  Definition& definition_;
  std::unordered_map<SortId, CellId> cells_by_sort_;
  std::unordered_map<SortId, CellId> cells_by_fragment_sort_;
  std::unordered_map<SortId, SymbolId> empty_lists_;
  std::unordered_map<SymbolId, SymbolId> common_overloads_;
  std::unordered_map<std::string, SymbolId> hooked_;
};

inline bool is_repeated(const CellDeclaration& cell) {
  return cell.multiplicity != Multiplicity::One && cell.multiplicity != Multiplicity::Optional;
}

// The sort of what stands for a cell in its parent.
SortId sort_in_parent(const CellDeclaration& cell);

}  // namespace kcore
