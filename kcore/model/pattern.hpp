#pragma once

#include <string>
#include <vector>

#include "kcore/model/source.hpp"
#include "kcore/term/term.hpp"

namespace kcore {

// The parser refuses a rule that nests deeper, so passes over patterns may recurse.
constexpr unsigned kMaxPatternDepth = 1000;

enum class PatternKind : uint8_t {
  Variable,  // `name` at `sort`. "_" is anonymous, "!N" is fresh, "$PGM" comes from the command line, "HOLE" is itself
  Literal,   // `value`: a number, Bool, String or token
  Apply,     // `symbol` over the children
  Sequence,  // children joined by ~>; none is .K
  As,        // children[0] #as children[1]
  Or,        // any one of the children; only where a term is matched
  Project,   // {children[0]}:>sort, an error if the value has another sort
  If,        // #if children[0] #then children[1] #else children[2] #fi
  Let,       // match children[0] against the value of children[1], then give children[2]: #let, and #fun once lowered
  Matches,   // children[0] :=K children[1]; `negated` for :/=K. Variables that the rule has bound keep their value

  // Only before lowering.
  Rewrite,      // children[0] => children[1]
  Lambda,       // #fun(children[0])(children[1]), with the rewrites anywhere in children[0]
  WithContext,  // [[ children[0] ]] children[1]
  Cell,         // `cell` around children[0], with `open_left` and `open_right` for its dots
  Cells,        // cells, variables and rewrites side by side; none is .Bag
  Dot,          // a bare `.`: whatever is empty at its place

  // Only after lowering. A child is an Element, or a collection of the same kind to splice in. Where a term is matched
  // there is at most one such child, and it is a Variable. No children is the empty collection.
  Map,
  Set,
  List,
  Bag,      // a Map from element to count, for repeated cells without a type
  Element,  // a key and a value in a Map; one child elsewhere

  // Only in a search's own copies of rules.
  Watched,  // the key children[1], which is also noted as used in the slot whose number is children[0]
};

// A term with variables: either side of a rule, or its condition. Brackets and casts are gone; each occurrence of a
// variable carries the variable's inferred sort.
struct Pattern {
  PatternKind kind = PatternKind::Sequence;
  SortId sort = SortId::K;
  SymbolId symbol = SymbolId::None;
  CellId cell = CellId::None;
  SortId excluded = SortId::None;  // a lowered Variable matches no term of this sort; heating uses it for KResult
  bool open_left = false;
  bool open_right = false;
  bool negated = false;
  bool annotated = false;  // the sort of this Variable was written out here
  bool implied = false;    // nobody wrote this Project: it checks a term of sort K that stands for a built-in one
  std::string name;
  Term value;
  std::vector<Pattern> children;
  Span span;

  bool is(PatternKind wanted) const { return kind == wanted; }

  static Pattern variable(std::string name, SortId sort, Span span = {}) {
    return {.kind = PatternKind::Variable, .sort = sort, .name = std::move(name), .span = span};
  }
  static Pattern literal(Term value, SortId sort, Span span = {}) {
    return {.kind = PatternKind::Literal, .sort = sort, .value = std::move(value), .span = span};
  }
  static Pattern apply(SymbolId symbol, SortId sort, std::vector<Pattern> children, Span span = {}) {
    return {.kind = PatternKind::Apply, .sort = sort, .symbol = symbol, .children = std::move(children), .span = span};
  }
  static Pattern make(PatternKind kind, SortId sort, std::vector<Pattern> children, Span span = {}) {
    return {.kind = kind, .sort = sort, .children = std::move(children), .span = span};
  }
};

}  // namespace kcore
