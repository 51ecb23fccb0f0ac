#pragma once

#include <vector>

#include "kcore/term/term.hpp"

namespace kcore {

// Numbers distinct terms in the order in which they come. It is flat, since a search keeps millions.
class TermIndex {
 public:
  // The number of the equal term that came first, and whether that is this one.
  std::pair<uint32_t, bool> add(Term term);
  const Term& operator[](uint32_t number) const { return terms_[number]; }
  size_t size() const { return terms_.size(); }

 private:
  static constexpr uint32_t kFree = UINT32_MAX;
  struct Entry {
    uint32_t hash = 0;
    uint32_t number = kFree;
  };
  void grow();

  std::vector<Term> terms_;
  std::vector<Entry> entries_{16};
};

}  // namespace kcore
