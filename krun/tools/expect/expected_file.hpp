// The file of --expect. It may be anything that krun prints, so a text that does not parse as an expectation is at
// fault only once the run has ended and printed something else.
#pragma once

#include <exception>
#include <vector>

#include "krun/tools/expect/outcomes.hpp"

namespace krun {

class ExpectedFile {
 public:
  ExpectedFile(Language& language, Source source, const SearchOptions& search);

  // Whether the file may start with what the program writes.
  bool needs_output() const { return fault_ != nullptr || printed_.has_heading; }
  // If so, search_differences is the one to ask.
  bool lists_solutions() const { return lists_solutions_; }
  kcore::Diagnostics differences(const kcore::Term& configuration, std::string_view output,
                                 const std::vector<kcore::CellId>& hidden) const;
  kcore::Diagnostics search_differences(const std::vector<kcore::Term>& solutions, const std::vector<Answer>& answers,
                                        std::string_view output) const;
  bool is_text(std::string_view printed) const;

 private:
  size_t end_of_output(std::string_view output) const;

  Language& language_;
  Source source_;
  PrintedSearch printed_;
  bool lists_answers_;
  bool lists_solutions_;
  std::vector<kparse::Expectation> expectations_;  // one, unless it lists solutions
  std::vector<ExpectedAnswer> answers_;
  std::exception_ptr fault_;
};

}  // namespace krun
