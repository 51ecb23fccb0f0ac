#pragma once

#include <string>
#include <vector>

#include "kcore/model/source.hpp"
#include "kcore/term/term.hpp"

namespace kparse {

// A cell as an expectation writes it. Its name need not be one that the definition has.
struct ExpectedCell {
  std::string name;
  bool open_left = false;   // `...` after the opening tag, or as the whole content
  bool open_right = false;  // `...` before the closing tag, or as the whole content
  std::vector<ExpectedCell> children;
  kcore::Term content;  // no term if the cell holds cells, `.Bag`, or only `...`
  kcore::Span span;
  kcore::Span content_span;
};

// The contents are terms as written, of any depth. Nothing is evaluated, so a collection is an application of the
// symbols with the hooks MAP.concat, MAP.element, MAP.unit and so on, and `~>` makes a flat sequence. Where a marker
// is an argument, an overloaded symbol may be any of its family.
//
// Cells that stand inside a term (a fragment) are each their CellDeclaration::symbol over one argument: the content of
// a leaf, or else the cells within. Any number of cells but one is `cell_group` over them all.
struct Expectation {
  std::vector<ExpectedCell> cells;

  // Markers: symbols of the signature, of sort K and without a production, labelled as they are written.
  kcore::SymbolId any = kcore::SymbolId::None;         // the constant `_`
  kcore::SymbolId empty = kcore::SymbolId::None;       // the constant `.`
  kcore::SymbolId either = kcore::SymbolId::None;      // over the readings of an ambiguous text; any one may match
  kcore::SymbolId cell_group = kcore::SymbolId::None;  // a constant for .Bag
};

}  // namespace kparse
