#pragma once

#include <memory>

#include "kparse/inner/chart/follow_sets.hpp"
#include "kparse/inner/chart/scanner.hpp"

namespace kparse {

// A grammar with all that is learnt about it while parsing, kept from one text to the next.
struct Language {
  Language(std::unique_ptr<Grammar> built, RegexCache& regexes)
      : owned(std::move(built)),
        grammar(*owned),
        scanner(grammar, regexes),
        prediction(grammar),
        follow(grammar, prediction) {}

  std::unique_ptr<Grammar> owned;
  Grammar& grammar;
  Scanner scanner;
  Prediction prediction;
  FollowSets follow;
  uint64_t work = 0;  // the items that all its charts have made, and the arguments that were read from them

  // For sort inference: sets of sorts, those that fit each sort, and the greatest members of each set.
  BitsetPool sort_sets{grammar.order.size()};
  std::unordered_map<kcore::SortId, SetId> fitting_sorts;
  std::unordered_map<SetId, std::vector<kcore::SortId>> greatest_sorts;
};

}  // namespace kparse
