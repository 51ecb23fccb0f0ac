// The parses in a chart, one level at a time.
#pragma once

#include <boost/container/small_vector.hpp>
#include <optional>
#include <vector>

#include "kparse/inner/chart/chart.hpp"

namespace kparse {

// The tokens [begin, end) in a slot, with all the ways to read them there.
struct Argument {
  uint32_t slot = 0;
  uint32_t begin = 0;
  uint32_t end = 0;
  // The readings are the children on those links of `holder` that come from `previous`.
  ItemId holder = kNoItem;
  ItemId previous = kNoItem;
};

// One phrase, with one division of the tokens among its arguments.
struct Reading {
  PhraseId phrase = PhraseId::None;
  uint32_t begin = 0;
  uint32_t end = 0;
  boost::container::small_vector<Argument, 3> arguments;
};

using Readings = std::vector<Reading>;

Argument whole_text(const Chart& chart);
void add_readings(const Chart& chart, const Argument& argument, Readings& readings);
// Of a finished item that ends before the token `end`.
void add_readings(const Chart& chart, ItemId item, uint32_t end, Readings& readings);

bool have_same_division(const Reading& left, const Reading& right);

// Arguments with equal keys have the same readings.
struct ArgumentKey {
  ArgumentKey(const Chart& chart, const Argument& argument, uint64_t extra = 0);
  bool operator==(const ArgumentKey&) const = default;
  struct Hash {
    size_t operator()(const ArgumentKey& key) const;
  };

  uint64_t wanted;
  uint64_t tokens;
  uint64_t edges;
  uint64_t extra;
};

}  // namespace kparse
