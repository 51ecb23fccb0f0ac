// Matches one pattern against another, whose variables stand for terms that nothing is known about. That is how a
// macro applies inside a rule, and how one rule is found to hide another.
#pragma once

#include <deque>
#include <map>
#include <string>

#include "kcore/model/pattern_tools.hpp"
#include "kcore/term/signature.hpp"

namespace kcore {

// The patterns must outlive it.
class Subsumption {
 public:
  // What to do with an #as or an #Or of the specific pattern. A macro must hand them on whole.
  enum class Choices : uint8_t { KeepWhole, LookInside };

  Subsumption(const Signature& signature, Choices choices) : signature_(signature), choices_(choices) {}

  // True only if `general` matches every term that `specific` does, given what the earlier calls have bound.
  bool covers(const Pattern& general, const Pattern& specific);
  // What the variables of the general patterns stand for.
  Substitution substitution() const;

 private:
  bool covers_or_undo(const Pattern& general, const Pattern& specific);
  bool covers_computation(const Pattern& general, const Pattern& specific);
  bool covers_symbol(SymbolId general, const Pattern& specific) const;
  bool bind(const Pattern& variable, const Pattern& specific);
  bool has_sort(const Pattern& specific, SortId sort) const;
  bool fits_overload(const Pattern& application, SymbolId overload) const;

  const Signature& signature_;
  Choices choices_;
  std::map<std::string, const Pattern*> bound_;
  std::deque<Pattern> rests_;  // the ends of computations that variables stand for
};

}  // namespace kcore
