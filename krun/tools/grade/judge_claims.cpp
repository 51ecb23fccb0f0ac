// A case whose claims must be proved of the candidate. Nothing that a student's definition asks a prover to trust
// counts.
#include <algorithm>

#include "krun/tools/grade/judge.hpp"
#include "krun/tools/prove/proving.hpp"

namespace krun {
namespace {

kcore::Theory untrusting_theory(Language& language) {
  kcore::Definition& definition = *language.definition;
  const auto is_students = [&](kcore::ModuleId module) {
    return module != kcore::ModuleId::None && !definition.modules[module].in_specification &&
           !definition.modules[module].in_prelude;
  };
  for (kcore::Production& production : definition.productions) {
    if (!is_students(production.module)) continue;
    std::erase_if(production.attributes.all, [](const kcore::Attribute& attribute) {
      return attribute.name == "smt-hook" || attribute.name == "injective" || attribute.name == "total" ||
             attribute.name == "functional";
    });
  }
  std::erase_if(definition.proof_rules, [&](const kcore::Rule& rule) { return is_students(rule.module); });
  kcore::Theory theory = theory_of(language);
  // A rule about a builtin is a lemma without being marked as one.
  std::erase_if(theory.lemmas, [](const kcore::WholeRule& lemma) { return lemma.origin.rule != kcore::RuleId::None; });
  return theory;
}

CaseResult verdict_of(Proving& proving) {
  Outcome outcome = proving.run();
  std::erase_if(outcome.diagnostics, [](const kcore::Diagnostic& message) {
    return !message.is_error() && message.code != kcore::MessageCode::EmptyClaim;
  });
  if (outcome.status == Status::Limit) return failure(Verdict::Limit, outcome.diagnostics);
  if (outcome.status == Status::Error) return failure(Verdict::Error, outcome.diagnostics);
  // Any claim holds of a definition whose runs never end, so an empty one fails too.
  CaseResult result = outcome.diagnostics.empty() && outcome.status == Status::Done
                          ? CaseResult()
                          : failure(Verdict::Failed, outcome.diagnostics);
  result.steps = outcome.steps;
  return result;
}

}  // namespace

CaseResult judge_claims(const Candidate& candidate, const Case& item, const std::function<void()>& before_proving) {
  Host& host = candidate.language->host;
  const double start = host.seconds();
  CaseResult result;
  try {
    Options options = candidate.options;
    options.load.specification = item.claims;
    options.limits = item.limits;
    Language language(host, options);
    Proving proving(language, options,
                    candidate.author == Author::Student ? untrusting_theory(language) : theory_of(language));
    proving.start_solver();
    before_proving();
    result = verdict_of(proving);
  } catch (...) {
    result = current_failure(host, item.limits);
  }
  result.seconds = host.seconds() - start;
  return result;
}

}  // namespace krun
