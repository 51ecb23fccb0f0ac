#pragma once

#include <string>
#include <vector>

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {

// A place where a term is evaluated first: a `context` sentence, or one argument of a strict production.
struct EvaluationContext {
  CompletedRule rule;  // its body holds HOLE
  SortId result = SortId::KResult;
  std::vector<std::string> evaluated_before;  // the variables that must be results already, under `seqstrict`
};

// The arguments that `strict` or `seqstrict` names, from 0, in the order of evaluation. Throws Error.
struct StrictArgument {
  size_t index;
  std::vector<std::string> aliases;
  std::string wrapper;  // the label of what is put around the argument while it is out, if anything
};
std::vector<StrictArgument> strict_arguments(const Signature& signature, const Production& production);

// The sort that a `result` attribute names, or `otherwise`. Throws Error.
SortId result_sort(const Signature& signature, const Attributes& attributes, SortId otherwise = SortId::KResult);

// `result(Ripe)` only makes K call isRipe, so a function of that name will do. This declares such sorts, without terms.
void declare_result_sorts(const Vocabulary& vocabulary);

// a + b [strict]  gives the contexts  HOLE + b  and  a + HOLE.  `rules` holds the context aliases.
std::vector<EvaluationContext> contexts_of_strict_productions(const Vocabulary& vocabulary,
                                                              const std::vector<CompletedRule>& rules,
                                                              Diagnostics& diagnostics);

// The items of "a, b", without their spaces.
std::vector<std::string> split_attribute(std::string_view text, char separator);

}  // namespace kcore
