// How the terms that two lowered patterns match relate. Both questions err on the side that promises less.
#pragma once

#include <map>
#include <string>

#include "kcore/model/pattern.hpp"
#include "kcore/term/signature.hpp"

namespace kcore {

// Whether some term has both sorts.
bool sorts_overlap(const Signature& signature, SortId a, SortId b);

// False only if no term matches both.
bool may_overlap(const Signature& signature, const Pattern& a, const Pattern& b);

// Decides, part by part, whether one rule matches all that another does. The patterns must outlive it.
class Coverage {
 public:
  explicit Coverage(const Signature& signature) : signature_(signature) {}

  // True only if `general` matches every term that `specific` does, given what the earlier calls have bound.
  bool covers(const Pattern& general, const Pattern& specific);

 private:
  bool bind(const Pattern& variable, const Pattern& specific);
  bool covers_computation(const Pattern& general, const Pattern& specific);

  const Signature& signature_;
  std::map<std::string, const Pattern*> bound_;  // null for several items of a computation
};

}  // namespace kcore
