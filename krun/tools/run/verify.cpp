#include "krun/tools/run/verify.hpp"

#include <fmt/core.h>
#include <algorithm>

#include "kcore/lower/layout.hpp"
#include "krun/tools/explain/attempt.hpp"
#include "krun/tools/explain/phrases.hpp"

namespace krun {
namespace {

using View = kcore::Machine::View;

class Verifier {
 public:
  explicit Verifier(Session& session) : session_(session), rules_(session.language.rules) {}

  // The rule matches with the bindings that the machine gave, and none that comes before it matches at that focus.
  void check_step(const kcore::StepEvent& step) {
    const View view = session_.machine.view();
    const kcore::Rewrite& taken = rules_.rewrites[step.rewrite];
    const Attempt again{match(taken, view, step.bindings), &taken.origin};
    if (again.miss) {
      kcore::Diagnostic fault = disagreement(taken, "took this rule, which does not match");
      fault.notes.push_back(Phrases(session_.language).failure(again));
      throw kcore::Error({fault});
    }
    for (const kcore::Rewrite& rule : rules_.rewrites) {
      if (std::pair(rule.priority, &rule) < std::pair(taken.priority, &taken)) require_no_match(rule, view);
    }
  }

  void check_end() {
    for (const View& view : session_.machine.views()) {
      // A function that reads cells sees those of the machine's own focus.
      if (view.level > 0 && std::ranges::any_of(rules_.equations, [](const auto& rule) { return !rule.reads.empty(); }))
        continue;
      for (const kcore::Rewrite& rule : rules_.rewrites) require_no_match(rule, view);
    }
  }

 private:
  kcore::reference::Match match(const kcore::Rewrite& rule, const View& view, const Bindings& given) {
    kcore::reference::Problem problem = problem_of(rules_.layout, session_.machine, rule, view);
    problem.given = given;
    // A condition may write, and has done so already.
    session_.recording.muted = true;
    kcore::reference::Match found = kcore::reference::match(session_.language.definition->signature, problem);
    session_.recording.muted = false;
    return found;
  }

  void require_no_match(const kcore::Rewrite& rule, const View& view) {
    if (!runs_at(rules_.layout, rule, view.level) || match(rule, view, {}).miss) return;
    throw kcore::Error({disagreement(rule, "passed over this rule, which matches")});
  }

  kcore::Diagnostic disagreement(const kcore::Rewrite& rule, std::string_view what) const {
    return {kcore::Severity::Error, rule.origin.span,
            fmt::format("the machine and the reference matcher disagree at step {}: the machine {}",
                        session_.machine.steps(), what)};
  }

  Session& session_;
  const kcore::RuleSet& rules_;
};

}  // namespace

kcore::Stop run_verified(Session& session, uint64_t max_steps) {
  kcore::Machine& machine = session.machine;
  Verifier verifier(session);
  kcore::Stop stop = machine.run(std::min(max_steps, session.options.steps.verified.value_or(0)),
                                 [&](const kcore::StepEvent& step) { verifier.check_step(step); });
  if (stop == kcore::Stop::StepLimit) stop = machine.run(max_steps - machine.steps());
  if (stop == kcore::Stop::Finished) verifier.check_end();
  return stop;
}

}  // namespace krun
