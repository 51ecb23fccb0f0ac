#pragma once

#include <exception>

#include "krun/session.hpp"

namespace krun {

// Where a configuration differs from an expectation, by cell and key; empty if the expectation holds.
kcore::Diagnostics compare(const Language& language, const kparse::Expectation& expectation,
                           const kcore::Term& configuration);

// The file of --expect. If it holds cells but does not parse, the error waits until the run has ended, since the text
// may be what krun prints.
class ExpectedFile {
 public:
  ExpectedFile(Language& language, Source source);
  kcore::Diagnostics differences(const kcore::Term& configuration, const std::vector<kcore::CellId>& hidden) const;
  void throw_any_fault() const;

 private:
  const Language& language_;
  Source source_;
  kparse::Expectation expectation_;
  std::exception_ptr fault_;
};

}  // namespace krun
