// Passes over a whole forest, each in time that is linear in its size.
#pragma once

#include <algorithm>
#include <climits>

#include "kparse/inner/inference/sorted_forest.hpp"

namespace kparse {

// A flag for each option of a forest, by its index.
using OptionMarks = std::vector<uint8_t>;

// The options that are part of some whole parse in which `admits` holds of every option. None if there is no parse.
template <class Admits>
OptionMarks viable_options(const SortedForest& forest, Admits admits) {
  OptionMarks viable(forest.option_count());
  std::vector<uint8_t> has_parse(forest.choices().size());
  for (const Choice& choice : forest.choices()) {
    for (const Option& option : choice.options) {
      const auto is_parsed = [&](const Choice* argument) { return has_parse[argument->index] != 0; };
      viable[option.index] = option.is_possible && std::ranges::all_of(option.arguments, is_parsed) && admits(option);
      has_parse[choice.index] |= viable[option.index];
    }
  }
  if (!has_parse.back()) return {};

  std::vector<uint8_t> is_reached(forest.choices().size());
  is_reached.back() = true;
  for (auto choice = forest.choices().rbegin(); choice != forest.choices().rend(); ++choice) {
    for (const Option& option : choice->options) {
      viable[option.index] &= is_reached[choice->index];
      if (!viable[option.index]) continue;
      for (const Choice* argument : option.arguments) is_reached[argument->index] = true;
    }
  }
  return viable;
}

// For each viable option, the fewest options that `counts` in any parse of it, itself included.
template <class Counts>
std::vector<unsigned> least_counts(const SortedForest& forest, const OptionMarks& viable, Counts counts) {
  std::vector<unsigned> of_option(forest.option_count());
  std::vector<unsigned> of_choice(forest.choices().size(), UINT_MAX);
  for (const Choice& choice : forest.choices()) {
    for (const Option& option : choice.options) {
      if (!viable[option.index]) continue;
      unsigned& count = of_option[option.index] = counts(option, choice.wanted) ? 1 : 0;
      for (const Choice* argument : option.arguments) count += of_choice[argument->index];
      of_choice[choice.index] = std::min(of_choice[choice.index], count);
    }
  }
  return of_option;
}

}  // namespace kparse
