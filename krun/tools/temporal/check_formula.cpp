#include "krun/tools/temporal/check_formula.hpp"

#include <fmt/core.h>

#include <new>

#include "krun/tools/search/progress.hpp"
#include "krun/tools/temporal/counterexample_text.hpp"

namespace krun {
namespace {

using kcore::ModelCheck;
using kcore::Severity;
using Verdict = ModelCheck::Verdict;

// Once the verdict is known, these limit the further work on its wording.
constexpr size_t kStatesForPropositions = 200'000;
constexpr size_t kStatesForAShortestPath = 3'000'000;
constexpr size_t kStatesForAShorterCycle = 200'000;

class FormulaCheck {
 public:
  FormulaCheck(Session& session, FormulaOutcome& outcome)
      : session_(session), options_(session.options), outcome_(outcome), property_(session.language, options_.search) {}

  void run() {
    find_verdict();
    if (outcome_.verdict == Verdict::Holds) {
      outcome_.text = fmt::format("The formula holds on every {}run.\n", options_.search.fair ? "fair " : "");
    } else if (outcome_.verdict == Verdict::Fails) {
      if (has_merged_steps_) shorten_counterexample();
      outcome_.text = show_counterexample(session_, property_, counterexample_);
    }
  }

 private:
  kcore::CheckPlan plan(Progress& progress) const {
    return {.space = {.merges_steps = !options_.depth,
                      .is_fair = options_.search.fair,
                      .is_plain = options_.search.no_reductions,
                      .propositions = property_.queries(),
                      .max_steps = options_.limits.steps.value_or(UINT64_MAX)},
            .depth = options_.depth.value_or(UINT64_MAX),
            .progress = [&progress](size_t states) { progress.update(states); }};
  }

  ModelCheck check_by(kcore::CheckPlan plan) const {
    return {*session_.language.definition, session_.machine, property_.formulas, property_.formula, std::move(plan)};
  }

  void find_verdict() {
    Progress progress(session_.host);
    ModelCheck check = check_by(plan(progress));
    const auto note_how_far = [&] {
      outcome_.states = check.space().size();
      outcome_.steps = check.space().steps();
    };
    try {
      outcome_.verdict = check.run();
    } catch (...) {
      note_how_far();
      throw;
    }
    note_how_far();
    if (outcome_.verdict != Verdict::Holds && outcome_.verdict != Verdict::Fails) return;
    counterexample_ = check.counterexample();
    has_merged_steps_ = check.space().has_merged_steps();
    is_finite_ = !check.needs_cycles();
    warn_of_idle_propositions(check);
  }

  // The verdict stands, whatever stops the work that follows it.
  bool without_losing_verdict(const std::function<bool()>& work) {
    bool is_done = false;
    try {
      is_done = work();
    } catch (const kcore::UndefinedCall&) {
      is_done = false;
    } catch (const kcore::Interrupted&) {
      is_done = false;
    } catch (const kcore::Error&) {
      is_done = false;
    } catch (const std::bad_alloc&) {
      is_done = false;
    }
    was_interrupted_ |= session_.host.is_interrupted();
    session_.host.clear_interrupt();
    return is_done;
  }

  void warn_of_idle_propositions(ModelCheck& check) {
    const size_t most_states = options_.depth ? outcome_.states : outcome_.states + kStatesForPropositions;
    const bool has_seen_all = without_losing_verdict([&] { return check.look_for_other_truths(most_states); });
    uint64_t truths = check.truths_seen();
    for (const Property::Proposition& proposition : property_.propositions) {
      if ((std::exchange(truths, truths >> 1) & 1) != 0) continue;
      const std::string_view name = proposition.name.text();
      outcome_.remarks.emplace_back(
          has_seen_all ? Severity::Warning : Severity::Note, kcore::MessageCode::IdleProposition, proposition.name,
          has_seen_all
              ? fmt::format("the proposition `{}` is true in no state; if that is a surprise, check its pattern", name)
              : fmt::format("the proposition `{}` is false in each of the states that were visited", name));
    }
  }

  // A merged arc takes steps that the counterexample may not need.
  void shorten_counterexample() {
    const bool is_shortened = !was_interrupted_ && without_losing_verdict([&] {
      Progress progress(session_.host);
      kcore::CheckPlan step_by_step = plan(progress);
      step_by_step.space.merges_steps = false;
      step_by_step.max_states = is_finite_ ? kStatesForAShortestPath : kStatesForAShorterCycle;
      ModelCheck check = check_by(std::move(step_by_step));
      if (check.run() != Verdict::Fails) return false;
      if (length_of(check.counterexample()) <= length_of(counterexample_)) counterexample_ = check.counterexample();
      return true;
    });
    if (is_shortened || !is_finite_) return;
    outcome_.remarks.emplace_back(Severity::Note, kcore::Span{},
                                  "there may be a shorter counterexample; --no-reductions finds a shortest one");
  }

  static uint64_t length_of(const kcore::Counterexample& run) {
    uint64_t steps = 0;
    for (const auto* legs : {&run.path, &run.cycle}) {
      for (const kcore::Counterexample::Leg& leg : *legs) steps += leg.steps;
    }
    return steps;
  }

  Session& session_;
  const Options& options_;
  FormulaOutcome& outcome_;
  Property property_;
  kcore::Counterexample counterexample_;
  bool has_merged_steps_ = false;
  bool is_finite_ = false;  // a path alone is a counterexample
  bool was_interrupted_ = false;
};

}  // namespace

void check_formula(Session& session, FormulaOutcome& outcome) {
  if (!session.language.place.compile.tags.empty()) {
    outcome.remarks.emplace_back(Severity::Note, kcore::Span{},
                                 "--ltl takes every step as a choice, whatever --transition and --superheat say");
  }
  FormulaCheck(session, outcome).run();
}

}  // namespace krun
