// The K of 2016 writes any term as `Label(A,, B)`, and lets the label or the list be a variable. The parser gives such
// a term the symbol #KApply, over a token such as '_+_ and a List. A label that has no production keeps that form.
#pragma once

#include "kcore/lower/plain_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// '_+_(A,, B)  becomes  A + B,  and each symbol gives way to the overload common to its label.
void resolve_known_labels(const Vocabulary& vocabulary, Pattern& body, std::optional<Pattern>& condition);

// L(Args) becomes a call that builds the term or, where it is matched, a variable that the condition takes apart.
void resolve_unknown_labels(Vocabulary& vocabulary, PlainRule& rule);

// Whether the term is headed by a label that is declared as `syntax KLabel ::= "name" [function]`.
bool applies_function_label(const Vocabulary& vocabulary, const Pattern& term);

}  // namespace kcore
