// What a search remembers so that a state costs only what is new in it.
#pragma once

#include <unordered_map>
#include <vector>

#include "kcore/search/choices.hpp"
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

// Keeps one copy of each cell. States then share their cells, and comparing two stops at the first level.
class CellPool {
 public:
  Term share(Term cell) { return cells_[cells_.add(std::move(cell)).first]; }
  Term leaf(SlotId slot, SymbolId symbol, Term content);

 private:
  TermIndex cells_;
  std::vector<Term> last_leaves_;  // by slot; most leaves are as they were in the last state
};

struct SearchStore {
  // Where an instance stands once it has taken the private steps that are its only choice.
  struct Stretch {
    Term end;
    uint32_t steps = 0;
  };

  CellPool cells;
  const Choices* choices = nullptr;
  std::vector<bool> private_rewrites;           // see search/shortcuts.hpp; empty if every step must be seen
  std::unordered_map<Word, Stretch> stretches;  // by the pooled instance that they start from
};

}  // namespace kcore
