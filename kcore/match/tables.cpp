#include "kcore/match/tables.hpp"

#include <algorithm>

namespace kcore {

// Symbols are numbered in a row, so a few more low bits nearly always tell two apart.
void SwitchTable::remember(SymbolId symbol, const Instruction* code) {
  constexpr size_t kRoomForACase = 16;
  if (recent_[index_of(symbol) & recent_mask_].code && recent_.size() < kRoomForACase * keys_.size()) {
    recent_.assign(2 * recent_.size(), {});
    recent_mask_ = recent_.size() - 1;
  }
  const auto rank = static_cast<uint32_t>(std::ranges::find(ranked_, code) - ranked_.begin());
  if (rank == ranked_.size() && rank < kRanks) ranked_.push_back(code);
  recent_[index_of(symbol) & recent_mask_] = {symbol, rank, code};
}

void SwitchTable::add(Word key, Label* label) {
  keys_.push_back(key);
  if (4 * keys_.size() > cases_.size()) {
    const std::vector<Case> old = std::exchange(cases_, std::vector<Case>(2 * cases_.size()));
    mask_ = cases_.size() - 1;
    for (const Case& kept : old) {
      if (kept.label) cases_[slot_of(kept.key)] = kept;
    }
  }
  cases_[slot_of(key)] = {key, label};
}

}  // namespace kcore
