#include "krun/tools/prove/proving.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "krun/tools/prove/failure_text.hpp"
#include "krun/tools/prove/proof_graph.hpp"
#include "krun/tools/prove/selection.hpp"
#include "krun/tools/prove/trust_text.hpp"
#include "krun/tools/search/connectives.hpp"
#include "krun/tools/search/progress.hpp"

namespace krun {
namespace {

using kcore::symbolic::Verdict;
using Kind = Verdict::Kind;

// A loop or a recursion without a claim of its own would be followed for ever.
constexpr uint64_t kUsualBranchings = 100;
constexpr uint64_t kUsualSteps = 1'000'000;

bool is_at_limit(const Verdict& verdict) {
  return verdict.kind == Kind::Unproved && verdict.proof.failure && verdict.proof.failure->is_limit();
}

}  // namespace

Proving::Proving(Language& language, const Options& options, kcore::Theory theory)
    : machine_(*language.definition, language.rules, console_, language.host,
               {.engine = kcore::Engine::Plain, .io = false, .max_calls_in_a_step = kcore::kManyCalls}),
      session_(language, options, std::move(theory), machine_),
      verdicts_(select_claims(language, session_.theory, options.proof)) {}

Outcome Proving::run() {
  Outcome outcome;
  prove_all(outcome);
  // The explanations ask questions of their own, which an interrupt that still stands would break off.
  session_.language.host.clear_interrupt();
  add_verdicts(outcome);
  outcome.search_text = result_text(outcome);
  return outcome;
}

void Proving::prove_all(Outcome& outcome) {
  const Options& options = session_.options;
  Host& host = session_.language.host;
  Progress progress(host);
  const auto is_untried = [](const Verdict& verdict) { return verdict.kind == Kind::Untried; };
  const auto show = [&](const kcore::symbolic::Proof& proof) {
    progress.show([&] {
      const auto number = std::ranges::find_if(verdicts_, is_untried) - verdicts_.begin();
      return fmt::format("proving claim {} of {}: {} steps, {} questions to the solver",
                         std::min<size_t>(number + 1, verdicts_.size()), verdicts_.size(), proof.steps,
                         solver_questions());
    });
  };
  const auto count_steps = [&] {
    for (const Verdict& verdict : verdicts_) outcome.steps += verdict.proof.steps;
  };
  try {
    kcore::symbolic::prove_all(
        session_.engine,
        {.depth = options.depth.value_or(UINT64_MAX),
         .branchings = options.proof.branchings.value_or(options.depth ? UINT64_MAX : kUsualBranchings),
         .max_steps = options.limits.steps.value_or(std::max(kUsualSteps, options.depth.value_or(0))),
         .on_progress = show},
        verdicts_);
    count_steps();
  } catch (...) {
    count_steps();
    record_failure(outcome, host, options.limits);
    const auto open = std::ranges::find_if(verdicts_, is_untried);
    if (open != verdicts_.end())
      outcome.diagnostics.back().note(open->claim->origin.span, "this claim was being proved");
  }
}

void Proving::add_verdicts(Outcome& outcome) {
  kcore::Diagnostics messages = what_was_trusted(session_, verdicts_);
  for (const Verdict& verdict : verdicts_) {
    if (verdict.kind >= Kind::Dependent) messages.push_back(explain_failure(session_, verdict));
  }
  outcome.diagnostics.insert(outcome.diagnostics.begin(), messages.begin(), messages.end());
  if (outcome.status == Status::Error || outcome.exit_status == kInterrupted) return;
  const auto has_failed = [](const Verdict& verdict) {
    return verdict.kind >= Kind::Unproved && !is_at_limit(verdict);
  };
  if (std::ranges::any_of(verdicts_, has_failed)) return outcome.end(Status::Mismatch, kMismatch, {});
  if (std::ranges::any_of(verdicts_, is_at_limit)) outcome.end(Status::Limit, kLimit, {});
}

std::string Proving::result_text(const Outcome& outcome) {
  kparse::PrintOptions print = session_.language.print_options(session_.options);
  print.envelope = false;
  const auto failed =
      std::ranges::find_if(verdicts_, [](const Verdict& verdict) { return verdict.kind >= Kind::Unproved; });
  if (failed == verdicts_.end())
    return outcome.status == Status::Done ? disjunction_text(print, {conjunction_text(print.style, {})}) : "";
  const std::optional<kcore::symbolic::Failure>& failure = failed->proof.failure;
  if (!failure || !failure->state.configuration) return "";
  // At a limit the facts are as many as the branchings, and say little.
  std::vector<std::string> parts =
      session_.fact_texts(failure->is_limit() ? kcore::symbolic::Terms() : failure->state.facts, print);
  parts.insert(parts.begin(), session_.text(failure->state.configuration, print));
  return disjunction_text(print, {conjunction_text(print.style, parts)});
}

std::string Proving::graph() { return proof_graph(session_, verdicts_); }

}  // namespace krun
