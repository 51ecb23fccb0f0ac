#pragma once

#include <unordered_map>
#include <vector>

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// Expands macros and aliases where rules use them. The machine expands those of a program.
class Macros {
 public:
  // Takes note of the macros among `rules`.
  Macros(const Vocabulary& vocabulary, const std::vector<CompletedRule>& rules);

  // Throws Error if the expansion does not end.
  void expand(Pattern& pattern, Side side, Namer& namer) const;

 private:
  struct Macro {
    Pattern left;
    Pattern right;
    int priority;
    bool recursive;  // whether it applies within its own expansion
    Span span;
  };
  class Expansion;

  const Vocabulary& vocabulary_;
  std::unordered_map<SymbolId, std::vector<Macro>> by_head_;  // each best first
};

// Whether its rules apply within their own expansions.
bool is_recursive_macro(const Vocabulary& vocabulary, SymbolId head);

// Whether a macro only abbreviates a pattern, since it gives an #Or or new variables. It has no meaning in a program.
bool abbreviates_pattern(const CompletedRule& macro);

}  // namespace kcore
