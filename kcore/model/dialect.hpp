#pragma once

#include <string>

namespace kcore {

// What differs between the versions of K, as switches. All are off in K 7. Nothing after lowering asks for them.
struct Dialect {
  std::string name = "k7";

  // These only let more definitions load.
  bool implicit_builtins = false;     // Int, Map and the others need no import
  bool flat_modules = false;          // sorts and subsorts need no import, and modules may import each other
  bool free_tags = false;             // any word may be an attribute
  bool sequences_are_items = false;   // a computation may stand where a KItem is wanted
  bool untyped_cells = false;         // a cell that holds no collection may hold any computation
  bool ordered_lists = false;         // a list of values is a list of expressions, and both end in one term
  bool labels_by_shape = false;       // productions with the same terminals have one label, and overload each other
  bool plain_identifiers = false;     // `Id ::= "main"` needs no [token]
  bool old_notation = false;          // quoted labels, KList, BagItem, HOLE as a term, and casts without braces
  bool loose_sorts = false;           // a term of sort K may stand anywhere, and a function may give any sort
  bool loose_cells = false;           // any cell may be removed, and `...` may stand for nothing
  bool open_built_in_sorts = false;   // a definition may give Bool or Int constructors of its own
  bool ambiguity_is_warning = false;  // one of the readings is taken
  bool matched_unknowns = false;      // `?X` may stand on a left side, as any other variable
  bool optional_program = false;      // a program may be named although the configuration has no $PGM

  // These change results.
  bool written_rules_first = false;      // among equal priorities, before heating
  bool predicates_extend_sorts = false;  // `V:Val` also matches what a rule for isVal accepts
  bool untyped_holes = false;            // any result may go back into a strict argument
  bool fresh_from_one = false;
  bool undefined_calls_stay = false;  // a call without a value stays in the term, and as a condition it does not hold

  bool declared_variables = false;  // a variable is declared apart from the rules, so one use of it is no slip
};

}  // namespace kcore
