// Maude's rules have no priorities. A rule that others outrank gets a guard instead, which asks that none of them
// applies.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "krun/tools/export/maude/names.hpp"

namespace krun::maude {

class Priorities {
 public:
  Priorities(const kcore::Definition& definition, const kcore::RuleSet& rules, Names& names)
      : definition_(definition), rules_(rules), names_(names) {}

  // The guard's operator. Empty if no rule of a better priority can apply when this one does.
  std::string guard_of(const kcore::Rewrite& rewrite);
  // Of the guards that have been asked for. Throws kcore::Error.
  std::string equations();

 private:
  bool may_compete(const kcore::Rewrite& a, const kcore::Rewrite& b) const;

  const kcore::Definition& definition_;
  const kcore::RuleSet& rules_;
  Names& names_;
  std::map<std::vector<size_t>, std::string> guards_;  // by the rivals' indices in RuleSet::rewrites
};

}  // namespace krun::maude
