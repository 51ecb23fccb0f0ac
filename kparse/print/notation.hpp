// The forms of one definition, each made when it is first printed.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "kcore/lower/rule_set.hpp"
#include "kparse/print/form.hpp"
#include "kparse/print/tokens.hpp"

namespace kparse {

// The parts of K's own notation.
enum class Construct : uint8_t {
  Atom,
  Parentheses,
  Sequence,
  EmptySequence,
  Map,
  EmptyMap,
  Entry,
  Set,
  EmptySet,
  SetItem,
  List,
  EmptyList,
  ListItem,
  Cells,
  NoCells,
  Rewrite,
  As,
  Or,
  If,
  Let,
  Matches,
  Differs,
  Lambda,
  WithContext,
};

// A cell with one argument for all that it holds.
struct CellShape {
  bool open_left = false;
  bool open_right = false;
  bool is_empty = false;  // nothing but the dots

  auto operator<=>(const CellShape&) const = default;  // NOLINT(modernize-use-nullptr): it misreads <=>
};

class Notation {
 public:
  Notation(const kcore::Definition& definition, const kcore::RuleSet* rules)
      : definition_(definition), rules_(rules), tokens_(definition) {}

  const kcore::Definition& definition() const { return definition_; }
  const kcore::RuleSet* rules() const { return rules_; }  // null if the definition was not lowered
  // Null unless the symbol is that of a frozen context.
  const kcore::Freezer* freezer(kcore::SymbolId symbol) const;
  bool reads_back(const kcore::Term& token) const { return tokens_.reads_back(token); }

  const Form& operator[](Construct construct) const;
  const Form& operator[](kcore::SymbolId symbol) const;
  const Form& cell(kcore::CellId cell, CellShape shape) const;
  // {_}:>Sort
  const Form& projection(kcore::SortId sort) const;
  // The instances of a repeated cell, and the lack of any.
  const Form& instances(kcore::CellId cell) const;
  const Form& no_instances(kcore::CellId cell) const;
  // The definition's own bracket that puts a phrase of sort `inner` where `wanted` is wanted; null if it has none.
  const Form* bracket(kcore::SortId inner, kcore::SortId wanted) const;

 private:
  Form production_form(kcore::ProductionId id) const;
  Form cell_form(const kcore::Symbol& symbol) const;

  const kcore::Definition& definition_;
  const kcore::RuleSet* rules_;
  mutable TokenSpelling tokens_;
  mutable std::unordered_map<Construct, Form> constructs_;
  mutable std::unordered_map<kcore::SymbolId, Form> symbols_;
  mutable std::map<std::pair<kcore::CellId, CellShape>, Form> cells_;
  mutable std::map<kcore::SortId, Form> projections_;
  mutable std::map<kcore::CellId, Form> instances_;
  mutable std::map<kcore::CellId, Form> no_instances_;
  mutable std::optional<std::vector<Form>> brackets_;
};

}  // namespace kparse
