#include "kparse/inner/chart/prediction.hpp"

#include <algorithm>

namespace kparse {

using namespace kcore;

namespace {

uint64_t key_of(const Slot& slot) { return pair_key(index_of(slot.sort), index_of(slot.forbidden)); }

}  // namespace

Prediction::Prediction(Grammar& grammar)
    : grammar_(grammar),
      opens_with_argument_(grammar.phrases.size()),
      terminal_entries_(grammar.terminals.size()),
      operands_(grammar.terminals.size()),
      phrase_entries_(grammar.phrases.size()),
      other_phrase_entries_(grammar.phrases.size()) {
  find_nullable_phrases();
  find_entries();
}

void Prediction::find_nullable_phrases() {
  std::vector<bool> known(grammar_.phrases.size());
  for (bool changed = true; changed;) {
    changed = false;
    for (PhraseId id : grammar_.phrases.ids()) {
      if (known[index_of(id)] || !may_end_at(grammar_.phrases[id].first_slot)) continue;
      nullable_.push_back(id);
      known[index_of(id)] = true;
      changed = true;
    }
  }
  for (uint32_t slot = 0; slot < grammar_.slots.size(); ++slot) empty_phrases_.push_back(find_empty_phrase(slot));
}

void Prediction::find_entries() {
  for (PhraseId id : grammar_.phrases.ids()) {
    uint32_t slot = grammar_.phrases[id].first_slot;
    for (bool reachable = true; reachable && !grammar_.slots[slot].is_end(); ++slot) {
      if (grammar_.slots[slot].is_terminal()) {
        terminal_entries_[index(grammar_.slots[slot].terminal)].push_back(slot);
      } else {
        argument_entries_.push_back(slot);
        const Slot& next = grammar_.slots[slot + 1];
        (next.is_terminal() ? operands_[index(next.terminal)] : other_entries_).push_back(slot);
        opens_with_argument_.set(index_of(id));
      }
      reachable = is_nullable(slot);
    }
    entry_ends_.push_back(slot);
  }
}

PhraseId Prediction::find_empty_phrase(uint32_t slot) const {
  const Slot& place = grammar_.slots[slot];
  if (!place.is_argument()) return PhraseId::None;
  PhraseId found = PhraseId::None;
  for (PhraseId id : nullable_) {
    if (!grammar_.accepts(place, id)) continue;
    const Phrase& phrase = grammar_.phrases[id];
    if (phrase.sort == place.sort && phrase.first_slot == phrase.end_slot) return id;
    if (found == PhraseId::None) found = id;
  }
  return found;
}

bool Prediction::may_continue(uint32_t slot, std::span<const TerminalId> terminals) {
  for (; grammar_.slots[slot].is_argument(); ++slot) {
    const Bitset& first = first_terminals(slot);
    for (TerminalId terminal : terminals) {
      if (first[index(terminal)]) return true;
    }
    if (!is_nullable(slot)) return false;
  }
  return std::find(terminals.begin(), terminals.end(), grammar_.slots[slot].terminal) != terminals.end();
}

std::vector<uint32_t> Prediction::accepting(const std::vector<uint32_t>& slots, PhraseId phrase) const {
  std::vector<uint32_t> found;
  std::copy_if(slots.begin(), slots.end(), std::back_inserter(found),
               [&](uint32_t slot) { return grammar_.accepts(grammar_.slots[slot], phrase); });
  return found;
}

const std::vector<uint32_t>& Prediction::entries_for(PhraseId phrase) {
  Entries& entries = phrase_entries_[index_of(phrase)];
  if (!entries) entries = accepting(argument_entries_, phrase);
  return *entries;
}

const std::vector<uint32_t>& Prediction::other_entries_for(PhraseId phrase) {
  Entries& entries = other_phrase_entries_[index_of(phrase)];
  if (!entries) entries = accepting(other_entries_, phrase);
  return *entries;
}

const Prediction::Want& Prediction::find_want(uint32_t slot) {
  wants_.resize(grammar_.slots.size());
  const SetId phrases = left_corners(grammar_.slots[slot]);
  return wants_[slot] = {phrases, &first_of(phrases)};
}

const Bitset& Prediction::accepted(const Slot& slot) {
  const auto [entry, added] = accepted_.try_emplace(key_of(slot));
  if (added) {
    const auto [of_sort, is_new_sort] = phrases_of_sort_.try_emplace(slot.sort, grammar_.phrases.size());
    if (is_new_sort) {
      for (PhraseId id : grammar_.phrases.ids()) {
        if (grammar_.fits(grammar_.phrases[id].sort, slot.sort)) of_sort->second.set(index_of(id));
      }
    }
    entry->second = of_sort->second - grammar_.phrase_sets[slot.forbidden];
  }
  return entry->second;
}

SetId Prediction::left_corners(const Slot& slot) {
  if (const auto known = left_corners_.find(key_of(slot)); known != left_corners_.end()) return known->second;
  Bitset reached = accepted(slot);
  Bitset unvisited = opens_with_argument_;
  for (Bitset pending = reached & unvisited; pending.any(); pending = reached & unvisited) {
    unvisited -= pending;
    for_each_bit(pending, [&](uint32_t phrase) {
      for (uint32_t entry = grammar_.phrases[PhraseId{phrase}].first_slot; entry < entry_ends_[phrase]; ++entry) {
        if (!grammar_.slots[entry].is_argument()) continue;
        // A closure that is known needs no visit.
        const auto known = left_corners_.find(key_of(grammar_.slots[entry]));
        if (known == left_corners_.end()) {
          reached |= accepted(grammar_.slots[entry]);
        } else {
          reached |= grammar_.phrase_sets[known->second];
          unvisited -= grammar_.phrase_sets[known->second];
        }
      }
    });
  }
  return left_corners_[key_of(slot)] = grammar_.phrase_sets.intern(reached);
}

const Bitset& Prediction::first_of(SetId phrases) {
  const auto [entry, added] = firsts_.try_emplace(phrases, grammar_.terminals.size());
  Bitset& first = entry->second;
  if (added) {
    for_each_bit(grammar_.phrase_sets[phrases], [&](uint32_t phrase) {
      if (entry_ends_[phrase] == grammar_.phrases[PhraseId{phrase}].first_slot) return;
      const Slot& last_entry = grammar_.slots[entry_ends_[phrase] - 1];
      if (last_entry.is_terminal()) first.set(index(last_entry.terminal));
    });
  }
  return first;
}

}  // namespace kparse
