// What --prop and --ltl say, read in the grammar of a language.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "kcore/search/temporal/formula.hpp"
#include "krun/session/session.hpp"

namespace krun {

struct Property {
  struct Proposition {
    Source text;  // NAME=PATTERN
    kcore::Span name;
    kcore::Query query;
  };

  // Throws kcore::Error. It must outlive any use of the machine that has matched its queries.
  Property(Language& language, const SearchOptions& options);

  std::vector<const kcore::Query*> queries() const;

  std::deque<Proposition> propositions;
  kcore::Formulas formulas;
  kcore::FormulaId formula;
};

}  // namespace krun
