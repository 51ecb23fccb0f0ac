// Maude's rules for how an operator is written.
#pragma once

#include "kparse/kmaude/language.hpp"

namespace kparse::kmaude {

// The pieces, precedence and limits of an operator of this name, by the `prec` and `gather` among these attributes or
// else by Maude's defaults. A name without `_` is written before its arguments, as in f(A, B). Throws kcore::Error.
Operator mixfix_form(const Name& name, size_t arity, const kcore::Attributes& attributes);

// The same operator written as _+_(A, B). Nothing if that is how it is written anyway.
std::optional<Operator> prefix_form(const Operator& mixfix, std::string_view name);

// The paper's name for a construct's label: `~+~` for `_+_`, and `apply~~` for `apply` with two arguments.
std::string label_name(std::string_view name, size_t arity);

// A production and the form that it was made from.
struct Notation {
  kcore::ProductionId production;
  Operator form;
};

// Says what the forms' precedences say, as far as K's priorities and associativity can.
void add_priorities(kcore::Module& module, const std::vector<Notation>& notations);

// However `a ; b ; c` is grouped, it is one sequence if `;` is renamed to `~>`. So such a program is not ambiguous.
void group_sequences_rightwards(kcore::Module& module, const std::vector<Notation>& notations);

}  // namespace kparse::kmaude
