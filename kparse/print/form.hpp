// How one kind of phrase is written: a production, a cell, or a part of K's own notation.
#pragma once

#include <string>
#include <vector>

#include "kcore/model/definition.hpp"

namespace kparse {

// One step of writing a form.
struct Piece {
  enum class Kind : uint8_t { Item, Text, Space, Newline, Indent, Dedent, NextColor, NoColor };
  Kind kind = Kind::Space;
  uint32_t item = 0;
  char text = 0;
};

using Pieces = std::vector<Piece>;

enum class Spacing : uint8_t {
  Formatted,  // by the attribute `format`
  Even,       // a space between any two items, which always reads back
  Tight,      // as people write: `f(a, b)`
};

struct Form {
  enum class Role : uint8_t {
    Atom,
    Production,
    Cell,
    Entry,  // key |-> value
    Join,   // the entries or items of a collection
    // K's operators, which bind less tightly than any production, and each less than the one before.
    Test,  // #as and :=K
    Choice,
    Cells,
    Sequence,
    Rewrite,  // and #let
  };

  struct Item {
    std::string text;                          // a terminal, or an argument's name
    kcore::SortId sort = kcore::SortId::None;  // of an argument
    uint32_t argument = 0;                     // which one

    bool is_argument() const { return sort != kcore::SortId::None; }
  };

  Role role = Role::Production;
  std::string label;
  kcore::SortId sort = kcore::SortId::KItem;
  std::vector<Item> items;
  bool repeats = false;  // its two arguments stand for any number
  bool is_greedy = false;
  bool is_associative = false;
  kcore::ProductionId production = kcore::ProductionId::None;
  const kcore::CellDeclaration* cell = nullptr;

  // By production: those that are looser, and those that associativity keeps from the first and the last item.
  std::vector<bool> looser;
  std::vector<bool> not_first;
  std::vector<bool> not_last;
  // The terminals with which longer productions go on: `else`, for `if _ then _`.
  std::vector<std::string> continuations;

  std::vector<std::string> colors;  // escape sequences: one for all terminals, or one for each
  Pieces formatted;
  Pieces even;
  Pieces tight;

  bool starts_open() const { return !items.empty() && items.front().is_argument(); }
  bool ends_open() const { return !items.empty() && items.back().is_argument(); }
  bool is_k_operator() const { return role >= Role::Test; }
  const Pieces& pieces(Spacing spacing) const {
    return spacing == Spacing::Formatted ? formatted : spacing == Spacing::Even ? even : tight;
  }

  void add_terminal(std::string text) { items.push_back({.text = std::move(text)}); }
  void add_argument(kcore::SortId argument_sort, std::string name = {});
  // Lays the items out with spaces, for all three spacings.
  void space_items();
};

// The pieces that the value of a `format` attribute asks for. It ignores an item that the form does not have.
Pieces parse_format(std::string_view format, const Form& form);

// A name, and then `(_, _)`.
bool is_call(const Form& form);
// `f (... x: 1 , y: 2 )`, if the form is a call whose arguments all have names; else nothing.
Pieces record_pieces(const Form& form);

}  // namespace kparse
