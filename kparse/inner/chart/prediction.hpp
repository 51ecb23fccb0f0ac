#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "kparse/inner/grammar/grammar.hpp"

namespace kparse {

// What may begin where. Each answer is worked out when first asked for, since a text uses little of its grammar.
//
// A phrase's *entries* are the slots that can hold its first token: the first, and any after arguments that may be
// empty.
class Prediction {
 public:
  explicit Prediction(Grammar& grammar);

  // The phrase that stands in this slot when it holds no text, if it may hold none.
  PhraseId empty_phrase(uint32_t slot) const {
    return slot < empty_phrases_.size() ? empty_phrases_[slot] : find_empty_phrase(slot);
  }
  const std::vector<PhraseId>& nullable_phrases() const { return nullable_; }
  bool is_nullable(uint32_t slot) const { return empty_phrase(slot) != PhraseId::None; }
  // Whether this slot and all after it may be empty.
  bool may_end_at(uint32_t slot) const {
    while (is_nullable(slot)) ++slot;
    return grammar_.slots[slot].is_end();
  }

  // The phrases that may begin where the argument in this slot does.
  SetId phrases_at(uint32_t slot) { return want_of(slot).phrases; }
  // The terminals that may begin the argument in this slot.
  const Bitset& first_terminals(uint32_t slot) { return *want_of(slot).first; }
  // Whether one of the terminals may come first in what remains of a phrase from this slot on.
  bool may_continue(uint32_t slot, std::span<const TerminalId> terminals);

  const std::vector<uint32_t>& entries_for(TerminalId terminal) const { return terminal_entries_[index(terminal)]; }
  const std::vector<uint32_t>& entries_for(PhraseId phrase);
  // The entries for arguments fall in two kinds. Most have a terminal next, and the next token picks those, so that a
  // grammar's other operators cost nothing.
  const std::vector<uint32_t>& operands_before(TerminalId terminal) const { return operands_[index(terminal)]; }
  const std::vector<uint32_t>& other_entries_for(PhraseId phrase);

 private:
  struct Want {
    SetId phrases = SetId::None;
    const Bitset* first = nullptr;
  };

  using Entries = std::optional<std::vector<uint32_t>>;

  static uint32_t index(TerminalId terminal) { return kcore::index_of(terminal); }
  const Want& want_of(uint32_t slot) {
    return slot < wants_.size() && wants_[slot].first ? wants_[slot] : find_want(slot);
  }
  const Want& find_want(uint32_t slot);
  const Bitset& accepted(const Slot& slot);
  SetId left_corners(const Slot& slot);
  const Bitset& first_of(SetId phrases);
  PhraseId find_empty_phrase(uint32_t slot) const;
  std::vector<uint32_t> accepting(const std::vector<uint32_t>& slots, PhraseId phrase) const;
  void find_nullable_phrases();
  void find_entries();

  Grammar& grammar_;
  std::vector<PhraseId> nullable_;       // each after those that make it so
  std::vector<PhraseId> empty_phrases_;  // of each slot
  std::vector<uint32_t> entry_ends_;     // of each phrase
  Bitset opens_with_argument_;
  std::vector<uint32_t> argument_entries_;
  std::vector<std::vector<uint32_t>> terminal_entries_;
  std::vector<std::vector<uint32_t>> operands_;
  std::vector<uint32_t> other_entries_;
  std::vector<Entries> phrase_entries_;
  std::vector<Entries> other_phrase_entries_;
  std::vector<Want> wants_;  // of each slot
  std::unordered_map<kcore::SortId, Bitset> phrases_of_sort_;
  // By sort and forbidden phrases, which many slots share.
  std::unordered_map<uint64_t, Bitset> accepted_;
  std::unordered_map<uint64_t, SetId> left_corners_;
  std::unordered_map<SetId, Bitset> firsts_;
};

}  // namespace kparse
