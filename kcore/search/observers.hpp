// Which of a thread's own steps the propositions of a formula could notice.
#pragma once

#include <span>
#include <vector>

#include "kcore/machine/parts.hpp"

namespace kcore {

// A proposition says something of some cells of some threads. What it says of one thread is a *view*. A step cannot
// change the proposition's truth unless it writes a cell of a view that the thread fits before the step or after it.
// Where there are no levels, the whole configuration counts as the one thread.
class Observers {
 public:
  Observers(const Machine::Parts& parts, std::span<const Query* const> propositions);

  bool may_notice(const Rewrite& rule) const;
  bool may_notice(const Rewrite& rule, const Slots& before, const Slots& after) const;

 private:
  // A null pattern stands for one that cannot be tried apart from the rest of the proposition.
  using View = std::vector<Clause::SlotPattern>;

  void find_views(CellId cell, const Pattern& pattern);
  void find_views_among(CellId cell, const Pattern& instances);
  void add_to_view(CellId cell, const Pattern& pattern);
  void watch(SlotId slot, const Pattern& pattern);
  void watch_everything();
  bool fits(const View& view, const Slots& slots) const;

  const Machine::Parts& parts_;
  const Definition& definition_;
  const Layout& layout_;
  CellId thread_;
  std::vector<View> views_;
};

}  // namespace kcore
