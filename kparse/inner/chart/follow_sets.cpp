#include "kparse/inner/chart/follow_sets.hpp"

#include <algorithm>
#include <bit>

namespace kparse {

using namespace kcore;

FollowSets::FollowSets(Grammar& grammar, Prediction& prediction)
    : grammar_(grammar),
      prediction_(prediction),
      layer_width_(grammar.terminals.size()),
      sets_(layer_width_ * (grammar.greedy_count + 1)) {}

const FollowSets::Corners& FollowSets::corners(SetId predicted, PhraseId phrase) {
  const auto [entry, added] = corners_.try_emplace(pair_key(index_of(predicted), index_of(phrase)));
  Corners& found = entry->second;
  if (!added) return found;
  Bitset terminals = sets_.blank();
  found.wholes.push_back(phrase);
  for (size_t next = 0; next < found.wholes.size(); ++next) {
    for (uint32_t slot : prediction_.entries_for(found.wholes[next])) {
      const PhraseId parent = grammar_.slots[slot].phrase;
      if (!grammar_.phrase_sets[predicted][index_of(parent)]) continue;
      terminals |= sets_[after(slot)];
      const bool is_known = std::find(found.wholes.begin(), found.wholes.end(), parent) != found.wholes.end();
      if (!is_known && prediction_.may_end_at(slot + 1)) found.wholes.push_back(parent);
    }
  }
  found.terminals = sets_.intern(terminals);
  return found;
}

SetId FollowSets::after(uint32_t slot) {
  const auto [entry, added] = after_.try_emplace(slot);
  if (!added) return entry->second;
  Bitset terminals = sets_.blank();
  const auto add = [&](uint32_t terminal) {
    terminals.set(terminal);
    for (uint32_t greedy = 0; greedy < grammar_.greedy_count; ++greedy) {
      if (!(grammar_.slots[slot].refused_edges >> greedy & 1)) terminals.set((greedy + 1) * layer_width_ + terminal);
    }
  };
  for (uint32_t next = slot + 1;; ++next) {
    if (grammar_.slots[next].is_terminal()) add(index_of(grammar_.slots[next].terminal));
    if (grammar_.slots[next].is_argument()) for_each_bit(prediction_.first_terminals(next), add);
    if (!prediction_.is_nullable(next)) break;
  }
  return entry->second = sets_.intern(terminals);
}

SetId FollowSets::narrow(SetId follow, PhraseId phrase) {
  const uint32_t greedy_bit = grammar_.phrases[phrase].greedy_bit;
  if (greedy_bit == 0) return follow;
  const auto [entry, added] = narrowed_.try_emplace(pair_key(index_of(follow), greedy_bit));
  if (!added) return entry->second;
  const size_t layer = (std::countr_zero(greedy_bit) + 1) * layer_width_;
  const Bitset& all = sets_[follow];
  Bitset kept = sets_.blank();
  for_each_bit(all, [&](uint32_t bit) { kept[bit] = all[layer + bit % layer_width_]; });
  return entry->second = sets_.intern(kept);
}

bool FollowSets::contains_any(SetId follow, std::span<const TerminalId> terminals) const {
  const Bitset& all = sets_[follow];
  return std::any_of(terminals.begin(), terminals.end(), [&](TerminalId terminal) { return all[index_of(terminal)]; });
}

}  // namespace kparse
