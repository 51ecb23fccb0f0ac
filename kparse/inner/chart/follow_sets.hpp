#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "kparse/inner/chart/prediction.hpp"

namespace kparse {

// Sets of the terminals that may follow a phrase in the very context where it stands. With them a right-recursive
// list is closed once, at its end, and not again after each element.
//
// A set has a layer of terminals for any phrase, then one for each greedy phrase: those that may follow if that greedy
// phrase is at the right edge.
class FollowSets {
 public:
  FollowSets(Grammar& grammar, Prediction& prediction);

  // What a phrase may be followed by through the phrases that it could begin.
  struct Corners {
    SetId terminals = SetId::None;
    std::vector<PhraseId> wholes;  // the phrase itself, and those that may consist of it alone
  };
  const Corners& corners(SetId predicted, PhraseId phrase);

  // What may come next within its own phrase, after the argument in this slot.
  SetId after(uint32_t slot);
  SetId join(SetId left, SetId right) { return sets_.join(left, right); }
  // Keeps what may follow this phrase, if it is greedy.
  SetId narrow(SetId follow, PhraseId phrase);
  bool contains_any(SetId follow, std::span<const TerminalId> terminals) const;

 private:
  Grammar& grammar_;
  Prediction& prediction_;
  size_t layer_width_;
  BitsetPool sets_;
  std::unordered_map<uint64_t, Corners> corners_;
  std::unordered_map<uint32_t, SetId> after_;
  std::unordered_map<uint64_t, SetId> narrowed_;
};

}  // namespace kparse
