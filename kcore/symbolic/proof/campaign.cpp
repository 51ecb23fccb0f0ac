#include "kcore/symbolic/proof/campaign.hpp"

#include <algorithm>

#include "kcore/symbolic/proof/goal.hpp"

namespace kcore::symbolic {
namespace {

using Kind = Verdict::Kind;

// A second attempt is a guess, so it must end soon.
constexpr uint64_t kBranchingsOfARetry = 12;
constexpr uint64_t kStepsOfARetry = 50'000;

ProofPlan plan_for(const Verdict& goal, ProofPlan plan, const std::vector<Verdict>& verdicts, bool wants_only_proved) {
  plan.is_one_path = goal.is_one_path;
  for (const Verdict& other : verdicts) {
    const bool is_sure = other.kind == Kind::Proved || other.kind == Kind::Trusted || other.claim == goal.claim;
    if (other.claim->is_about_function || (other.is_one_path && !goal.is_one_path)) continue;
    if (is_sure || !wants_only_proved) plan.helpers.push_back({other.claim, other.kind == Kind::Trusted});
  }
  return plan;
}

ProofPlan shortened(ProofPlan plan) {
  plan.branchings = std::min(plan.branchings, kBranchingsOfARetry);
  plan.max_steps = std::min(plan.max_steps, kStepsOfARetry);
  return plan;
}

// A claim that matches is always used, and may lose what the proof needs. False if there is nothing left to drop.
bool drop_helpers(ProofPlan& plan, const Claim& claim, const Proof& failed) {
  const auto was_used = [&](const ProofPlan::Helper& helper) { return failed.claims.contains(helper.claim); };
  const auto is_other = [&](const ProofPlan::Helper& helper) {
    return was_used(helper) && helper.claim != &claim && !helper.is_trusted;
  };
  return std::erase_if(plan.helpers, is_other) > 0 || std::erase_if(plan.helpers, was_used) > 0;
}

void decide(Engine& engine, ProofPlan plan, Verdict& verdict) {
  const Claim& claim = *verdict.claim;
  prove(engine, claim, plan, verdict.proof);
  verdict.kind = verdict.proof.failure ? Kind::Unproved : Kind::Proved;
  plan = shortened(std::move(plan));
  for (Proof latest = verdict.proof; latest.failure;) {
    verdict.counterexample = refute(engine, claim, verdict.is_one_path, latest.failure->unarrived);
    if (verdict.counterexample) return void(verdict.kind = Kind::False);
    if (!drop_helpers(plan, claim, latest)) return;
    prove(engine, claim, plan, latest = {});
    if (latest.failure) continue;
    verdict.proof = latest;
    verdict.kind = Kind::Proved;
  }
}

// A proof that has assumed a call to have a value is tried on the machine. A function without rules has none there.
void test_assumptions(Engine& engine, Verdict& verdict) {
  if (verdict.kind != Kind::Proved ||
      std::ranges::count(verdict.proof.assumptions, Assumption::Kind::Defined, &Assumption::kind) == 0)
    return;
  const Start start = start_of(engine.simplifier, *verdict.claim);
  const std::optional<State> state =
      assume(engine.simplifier, start.state, engine.simplifier.both(start.required, start.has_value));
  std::optional<Counterexample> found =
      state ? refute(engine, *verdict.claim, verdict.is_one_path, *state) : std::nullopt;
  if (!found || !found->fault || !engine.simplifier.theory.equations.contains(found->fault->call.symbol())) return;
  verdict.counterexample = std::move(found);
  verdict.kind = Kind::False;
}

void withdraw_dependents(std::vector<Verdict>& verdicts) {
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (const Verdict& helper : verdicts) {
      if (helper.kind == Kind::Proved || helper.kind == Kind::Trusted) continue;
      for (Verdict& user : verdicts) {
        if (user.kind != Kind::Proved || !user.proof.claims.contains(helper.claim)) continue;
        user.kind = Kind::Dependent;
        user.unproved = helper.claim;
        has_changed = true;
      }
    }
  }
}

}  // namespace

void prove_all(Engine& engine, const ProofPlan& limits, std::vector<Verdict>& verdicts) {
  try {
    for (Verdict& verdict : verdicts) {
      if (verdict.kind != Kind::Untried) continue;
      decide(engine, plan_for(verdict, limits, verdicts, false), verdict);
      test_assumptions(engine, verdict);
    }
  } catch (...) {
    withdraw_dependents(verdicts);
    throw;
  }
  withdraw_dependents(verdicts);
  // It may not have needed what it used.
  for (Verdict& verdict : verdicts) {
    if (verdict.kind != Kind::Dependent) continue;
    Verdict alone{verdict.claim, verdict.is_one_path};
    decide(engine, shortened(plan_for(verdict, limits, verdicts, true)), alone);
    test_assumptions(engine, alone);
    if (alone.kind != Kind::Unproved) verdict = std::move(alone);
  }
}

}  // namespace kcore::symbolic
