#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "kcore/term/ids.hpp"
#include "kcore/term/term.hpp"

namespace kcore {

enum class SymbolKind : uint8_t {
  Builtin,
  Constructor,
  Function,
  Token,     // heads every token of its sort
  Variable,  // heads every symbolic variable of its sort. Such a term is kept as a token is
  Cell,      // see CellDeclaration for its arguments
  Fragment,  // the children of a cell that a variable took: the cell's arguments, with .K for those it did not
  Freezer,   // a context with its HOLE taken out; see RuleSet::freezers
};

struct Symbol {
  std::string label;  // K's name for it, as in KAST
  SortId sort = SortId::None;
  std::vector<SortId> arguments;
  SymbolKind kind = SymbolKind::Constructor;
  ProductionId production = ProductionId::None;
  CellId cell = CellId::None;  // of a Cell or a Fragment
  std::string hook;            // as in hook(INT.add); empty for none
  // The overloads of this symbol at smaller sorts, each before any that is greater than it.
  std::vector<SymbolId> lesser_overloads;
};

// The sorts and symbols of one definition. It starts with the built-in ones.
class Signature {
 public:
  Signature();

  // Finds the sort or adds it. Every sort but K and Bag is a subsort of KItem.
  SortId declare_sort(std::string_view name);
  void add_sort_synonym(std::string_view name, SortId sort);
  std::optional<SortId> find_sort(std::string_view name) const;
  const std::string& name(SortId sort) const { return sorts_[sort].name; }
  // A sort such as `syntax Env [hook(MAP.Map)]` is told from Map only while parsing. Its terms have the sort Map.
  void store_as(SortId sort, SortId built_in) { sorts_[sort].stored_as = built_in; }
  SortId stored_sort(SortId sort) const {
    return sort == SortId::None || sorts_[sort].stored_as == SortId::None ? sort : sorts_[sort].stored_as;
  }
  size_t sort_count() const { return sorts_.size(); }

  // Keeps the order transitive. False, with nothing changed, if it would close a cycle.
  bool add_subsort(SortId lower, SortId upper);
  // Reflexive.
  bool is_subsort(SortId lower, SortId upper) const {
    const std::vector<bool>& above = sorts_[lower].above;
    return index_of(upper) < above.size() && above[index_of(upper)];
  }

  SymbolId add_symbol(Symbol symbol);
  // The first symbol that was added with this label.
  std::optional<SymbolId> find_symbol(std::string_view label) const;
  // Finds or adds the symbol that heads this sort's tokens.
  SymbolId token_symbol(SortId sort);
  std::optional<SymbolId> find_token_symbol(SortId sort) const;
  Symbol& operator[](SymbolId symbol) { return symbols_[symbol]; }
  const Symbol& operator[](SymbolId symbol) const { return symbols_[symbol]; }
  const Table<SymbolId, Symbol>& symbols() const { return symbols_; }

  SortId sort_of(const Term& term) const { return symbols_[term.symbol()].sort; }
  bool has_sort(const Term& term, SortId sort) const { return is_subsort(sort_of(term), sort); }

  // Whether a pattern with the first symbol matches a term with the second: it is the same, or a lesser overload.
  bool covers(SymbolId greater, SymbolId lesser) const {
    return greater == lesser || std::ranges::count(symbols_[greater].lesser_overloads, lesser) > 0;
  }
  // Whether both cover one symbol, so that patterns with them can match one term.
  bool overlap(SymbolId one, SymbolId other) const {
    return covers(other, one) ||
           std::ranges::any_of(symbols_[one].lesser_overloads, [&](SymbolId lesser) { return covers(other, lesser); });
  }

  // Applies the least overload of `symbol` that takes these arguments, and moves from them. Calls no function.
  Term make(SymbolId symbol, std::span<Term> arguments) const;

 private:
  struct Sort {
    std::string name;
    std::vector<bool> above;
    SymbolId token = SymbolId::None;
    SortId stored_as = SortId::None;
  };
  Table<SortId, Sort> sorts_;
  Table<SymbolId, Symbol> symbols_;
  std::unordered_map<std::string, SortId> sort_by_name_;
  std::unordered_map<std::string, SymbolId> symbol_by_label_;
};

}  // namespace kcore
