// Before K 7 a definition could give a built-in sort constructors, as in `syntax Bool ::= Exp "<" Exp [strict]`.
//
// Hooks take every Bool to be true or false. So those constructors get a wider sort, which holds the built-in one, and
// which stands for it among the arguments of the user's constructors.
#pragma once

#include <map>
#include <vector>

#include "kparse/load/loading.hpp"

namespace kparse::load {

class OpenSorts {
 public:
  // Finds the built-in sorts that the user's modules give constructors, and declares their wider sorts.
  explicit OpenSorts(Loading& loading);

  // Puts the wider sorts into a production of the user's, if it is a constructor or gives such a sort a subsort.
  void widen(kcore::Production& production) const;

  // What puts each wider sort above its built-in one, and below the sorts that hold that one and are no results.
  std::vector<kcore::Production> subsorts() const;

 private:
  bool stays_in_terms(const kcore::Attributes& attributes, std::string_view terminal) const;
  bool has_constructors(const std::string& sort) const;

  Loading& loading_;
  struct Wider {
    SortId sort;
    ModuleId module;
  };
  std::map<SortId, Wider> wider_;
};

}  // namespace kparse::load
