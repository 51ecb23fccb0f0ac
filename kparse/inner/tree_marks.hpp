// What K-LOCATIONS and K-AMBIGUITIES add to the term of a program, where a definition imports them.
#pragma once

#include <map>
#include <span>

#include "kcore/model/definition.hpp"

namespace kparse {

class TreeMarks {
 public:
  TreeMarks() = default;
  explicit TreeMarks(const kcore::Definition& definition);

  bool has_locations() const { return !location_of_sort_.empty(); }
  // #location(term, ...) if the sort is marked [locations], and otherwise the term.
  kcore::Term located(kcore::Term term, kcore::SortId sort, kcore::Span text) const;
  // amb(A, amb(B, C)) over the distinct readings of a text. No term if ambiguity is an error.
  kcore::Term ambiguity(std::span<const kcore::Term> readings, kcore::SortId sort) const;

 private:
  const kcore::Signature* signature_ = nullptr;
  std::map<kcore::SortId, kcore::SymbolId> location_of_sort_;
  std::map<kcore::SortId, kcore::SymbolId> ambiguity_of_sort_;
};

}  // namespace kparse
