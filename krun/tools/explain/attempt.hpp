// Tries one rule with the reference matcher, which can tell what failed.
#pragma once

#include "kcore/lower/rule_set.hpp"
#include "kcore/machine/machine.hpp"
#include "kcore/reference/matcher.hpp"

namespace krun {

using kcore::reference::Bindings;
using kcore::reference::Miss;
using kcore::reference::Site;

struct Attempt : kcore::reference::Match {
  const kcore::Origin* origin = nullptr;
  bool reads_shared_cell = false;  // one that other threads see too
  bool changes_missed_cell = false;
};

// What it takes for the rule to apply. The view must have at least the rule's level.
kcore::reference::Problem problem_of(const kcore::Layout& layout, kcore::Machine& machine, const kcore::Rewrite& rule,
                                     const kcore::Machine::View& view);

// These two give up after some thousand choices.
Attempt attempt(const kcore::Definition& definition, const kcore::Layout& layout, kcore::Machine& machine,
                const kcore::Rewrite& rule, const kcore::Machine::View& view);
// Without a view, the cells that the equation reads are taken to match.
Attempt attempt(const kcore::Definition& definition, kcore::Machine& machine, const kcore::Equation& equation,
                const kcore::Term& call, const kcore::Machine::View* view);

}  // namespace krun
