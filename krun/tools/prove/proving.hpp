// Proves the claims of a specification and says how that ended, without printing: kprove and `krun grade` build on
// this.
#pragma once

#include "kcore/symbolic/proof/campaign.hpp"
#include "krun/tools/run/outcome.hpp"
#include "krun/tools/symbolic/symbolic_session.hpp"

namespace krun {

class Proving {
 public:
  // The language must have been loaded with a specification. Throws kcore::Error if that is ill-formed.
  Proving(Language& language, const Options& options, kcore::Theory theory);

  void start_solver() { session_.engine.solver.start(); }
  // Outcome::search_text is `#Top`, or the state at which the first failed proof has stopped.
  Outcome run();

  const std::vector<kcore::symbolic::Verdict>& verdicts() const { return verdicts_; }
  uint64_t solver_questions() const { return session_.engine.solver.questions; }
  // For Graphviz.
  std::string graph();

 private:
  void prove_all(Outcome& outcome);
  void add_verdicts(Outcome& outcome);
  std::string result_text(const Outcome& outcome);

  StringConsole console_{std::nullopt, ""};
  kcore::Machine machine_;
  SymbolicSession session_;
  std::vector<kcore::symbolic::Verdict> verdicts_;
};

}  // namespace krun
