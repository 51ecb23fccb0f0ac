// Takes apart the text of a search's solutions, as any K prints them:
//
//   { X:Int #Equals 1 } #And { Y:Int #Equals 2 }       Search results:
//   #Or                                                Solution 1:
//   ...                                                X:Int -->
//                                                      1
#pragma once

#include <string>
#include <vector>

#include "kcore/model/source.hpp"

namespace krun {

constexpr std::string_view kOutcomeSeparator = "#Or";

struct PrintedSolution {
  struct Value {
    std::string variable;
    kcore::Span text;
  };
  kcore::Span text;
  bool is_configuration = false;  // bare, or as its one value
  std::vector<Value> values;
};

struct PrintedSearch {
  bool has_heading = false;  // `Search results:`
  std::string_view output;   // what stands before that
  std::vector<PrintedSolution> solutions;
};

PrintedSearch split_search(const kcore::SourceFile& file);

}  // namespace krun
