#include "krun/tools/symbolic/symbolic_session.hpp"

#include <fmt/core.h>

#include "kcore/symbolic/terms/readable.hpp"
#include "krun/tools/search/connectives.hpp"

namespace krun {
namespace {

using kcore::Term;
using kcore::symbolic::Operator;

// A definition that was loaded for a run has not had them parsed. One that does not parse is sound to leave out.
void read_lemmas(Language& language) {
  kcore::Definition& definition = *language.definition;
  definition.proof_rules.clear();
  for (const kcore::UnreadRule& unread : definition.unread_rules) {
    kcore::Rule rule = unread.rule;
    const bool is_lemma = rule.attributes.has("simplification") && !rule.attributes.has("kast");
    if (is_lemma && language.parser.try_rule(rule)) definition.proof_rules.push_back(std::move(rule));
  }
}

kcore::symbolic::SolverOptions solver_options(Host& host, const Options& options) {
  kcore::symbolic::SolverOptions solver = options.solver;
  if (!options.solver_prelude.empty()) solver.prelude = kparse::read_source(host, options.solver_prelude)->text();
  return solver;
}

}  // namespace

kcore::Theory theory_of(Language& language) {
  if (!language.place.load.specification) read_lemmas(language);
  kcore::Diagnostics faults;
  kcore::Theory theory = lower_theory(*language.definition, language.rules, language.completed, faults);
  if (kcore::has_errors(faults)) throw kcore::Error(faults);
  return theory;
}

SymbolicSession::SymbolicSession(Language& language, const Options& options, kcore::Theory theory,
                                 kcore::Machine& machine)
    : language(language),
      options(options),
      theory(std::move(theory)),
      engine(*language.definition, this->theory, machine, solver_options(language.host, options)) {}

std::string SymbolicSession::brief(const Term& term, size_t width) {
  return language.printer.brief(readable(engine.symbols, term), width);
}

std::string SymbolicSession::text(const Term& term, const kparse::PrintOptions& options) {
  return language.printer.print(readable(engine.symbols, term), options);
}

std::vector<std::string> SymbolicSession::fact_texts(const kcore::symbolic::Terms& facts,
                                                     kparse::PrintOptions options) {
  options.envelope = false;
  std::vector<std::string> texts;
  for (const Term& fact : facts) {
    const bool is_denied = engine.symbols.operator_of(fact) == Operator::Not;
    const Term& test = is_denied ? fact[0] : fact;
    if (engine.symbols.operator_of(test) != Operator::Equal) {
      texts.push_back(equality_text(options.style, text(Term::boolean(!is_denied), options), text(test, options)));
      continue;
    }
    const std::string same = equality_text(options.style, text(test[0], options), text(test[1], options));
    texts.push_back(is_denied ? negation_text(options.style, same) : same);
  }
  return texts;
}

std::optional<std::string> SymbolicSession::trouble_with_solver() const {
  const kcore::symbolic::Solver& solver = engine.solver;
  if (solver.questions > 0 && !solver.absence().empty()) {
    return fmt::format(
        "this needs the solver Z3, but '{}' cannot be run ({}); install z3, or name it with --z3-executable",
        options.solver.program, solver.absence());
  }
  if (solver.unanswered == 0) return std::nullopt;
  return fmt::format("the solver gave up on {} of {} questions; --smt-timeout gives it more than {} ms for each",
                     solver.unanswered, solver.questions, options.solver.milliseconds);
}

kcore::Diagnostic SymbolicSession::explain(const kcore::symbolic::Unsupported& obstacle) {
  return {kcore::Severity::Error,
          kcore::MessageCode::Symbolic,
          {},
          "symbolic execution cannot go on: " + obstacle.what + (obstacle.about ? ": " + brief(obstacle.about) : "")};
}

}  // namespace krun
