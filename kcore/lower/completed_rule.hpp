#pragma once

#include <optional>

#include "kcore/lower/rule_set.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {

// A rule that is still in K's notation, with its rewrites in place. Once it is complete, its macros are expanded and
// its cells stand in all their parents, from the top cell down.
struct CompletedRule {
  enum class Kind : uint8_t { Rewrite, Function, Anywhere, Macro, Context, ContextAlias };
  Kind kind = Kind::Rewrite;
  Pattern body;
  std::optional<Pattern> reads;  // the cells after [[ ... ]]
  std::optional<Pattern> condition;
  int priority = kDefaultPriority;
  Origin origin;
  Namer namer;

  template <class Visit>
  void for_each_part(const Visit& visit) {
    visit(body, Side::Both);
    if (reads) visit(*reads, Side::Left);
    if (condition) visit(*condition, Side::Right);
  }
};

}  // namespace kcore
