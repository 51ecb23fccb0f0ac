// A language that is ready for symbolic execution, and the text of its states.
#pragma once

#include "kcore/symbolic/engine.hpp"
#include "krun/session/session.hpp"

namespace krun {

// Throws kcore::Error for an ill-formed claim or lemma.
kcore::Theory theory_of(Language& language);

class SymbolicSession {
 public:
  SymbolicSession(Language& language, const Options& options, kcore::Theory theory, kcore::Machine& machine);

  // For messages.
  std::string brief(const kcore::Term& term, size_t width = 120);
  std::string text(const kcore::Term& term, const kparse::PrintOptions& options);
  // As K prints them beside a configuration.
  std::vector<std::string> fact_texts(const kcore::symbolic::Terms& facts, kparse::PrintOptions options);
  // If questions were left open because the solver is missing, off or too slow.
  std::optional<std::string> trouble_with_solver() const;
  kcore::Diagnostic explain(const kcore::symbolic::Unsupported& obstacle);

  Language& language;
  const Options& options;
  const kcore::Theory theory;
  kcore::symbolic::Engine engine;
};

}  // namespace krun
