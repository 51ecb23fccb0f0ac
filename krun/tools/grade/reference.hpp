// The suite's own definition. It reads the expectations, so that no submission has a say in what they mean.
#pragma once

#include <map>
#include <set>

#include "krun/tools/expect/scrutiny.hpp"
#include "krun/tools/grade/suite.hpp"

namespace krun {

// How to load the suite's definition.
Options reference_options(const Suite& suite);

// The `expect` of a case, or each of its `outcomes`. Throws kcore::Error.
std::vector<kparse::Expectation> read_expectations(Language& language, const Case& item, Trust trust);

class Reference {
 public:
  // Throws kcore::Error if the definition does not load.
  Reference(Host& host, const Suite& suite);

  // Null if the case has none, or they use syntax or cells that this definition lacks.
  const std::vector<kparse::Expectation>* expectations(const Case& item) const;
  // A warning for each case of the latter kind.
  const kcore::Diagnostics& unread() const { return unread_; }

  bool forbids_stuck_runs() const;
  // The paths of its main file and of the others that have rules. A class may share the rest.
  std::set<std::string> files_with_answers() const;

  // If so, a submission may end with as many instances as the reference does, and `census` must be filled.
  bool has_repeated_cells() const;

  Language language;
  std::map<std::string, Census> census;  // by the name of the case

 private:
  void require_cells(const std::vector<kparse::ExpectedCell>& cells) const;

  std::map<std::string, std::vector<kparse::Expectation>> expectations_;
  kcore::Diagnostics unread_;
};

}  // namespace krun
