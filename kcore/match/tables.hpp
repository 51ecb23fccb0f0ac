// The tables that the tests of a decision tree look in.
#pragma once

#include <vector>

#include "kcore/match/instruction.hpp"
#include "kcore/term/signature.hpp"

namespace kcore {

// Which symbols make a term of one sort.
class SortMembers {
 public:
  SortMembers(const Signature& signature, SortId sort)
      : signature_(signature), sort_(sort), count_(signature.symbols().size()) {
    for (const Symbol& symbol : signature.symbols()) known_.push_back(signature.is_subsort(symbol.sort, sort));
  }

  SortId sort() const { return sort_; }
  bool has(SymbolId symbol) const {
    if (index_of(symbol) < count_) [[likely]]
      return known_[index_of(symbol)];
    return signature_.is_subsort(signature_[symbol].sort, sort_);
  }
  // By symbol. Parsing may add symbols after these.
  std::span<const uint8_t> known() const { return known_; }

 private:
  const Signature& signature_;
  SortId sort_;
  uint32_t count_;
  std::vector<uint8_t> known_;
};

class SwitchTable {
 public:
  static constexpr uint32_t kRanks = 32;  // later cases all have this rank

  // Null if the key has no case yet.
  Label* find(Word key) const { return cases_[slot_of(key)].label; }
  // The code of a symbol's case, if `remember` was told it and no other symbol has taken its place.
  struct Recent {
    SymbolId symbol = SymbolId::None;
    uint32_t rank = 0;  // among the cases, by when they were first remembered
    const Instruction* code = nullptr;
  };
  const Recent& recall(SymbolId symbol) const { return recent_[index_of(symbol) & recent_mask_]; }
  const Instruction* ranked(size_t rank) const { return ranked_[rank]; }
  void remember(SymbolId symbol, const Instruction* code);

  // In the order in which they were added.
  const std::vector<Word>& keys() const { return keys_; }
  void add(Word key, Label* label);

 private:
  struct Case {
    Word key = 0;
    Label* label = nullptr;
  };

  size_t slot_of(Word key) const {
    size_t slot = ((key ^ key >> 29) * 0x9E3779B97F4A7C15 >> 40) & mask_;
    while (cases_[slot].label && cases_[slot].key != key) slot = (slot + 1) & mask_;
    return slot;
  }

  std::vector<Recent> recent_{1};
  uint32_t recent_mask_ = 0;
  std::vector<const Instruction*> ranked_;
  std::vector<Case> cases_{4};
  size_t mask_ = 3;
  std::vector<Word> keys_;
};

}  // namespace kcore
