#include "krun/tools/temporal/counterexample_text.hpp"

#include <fmt/core.h>

#include "krun/tools/trace/run_record.hpp"
#include "krun/tools/trace/step_text.hpp"
#include "krun/tools/trace/trace_page.hpp"

namespace krun {
namespace {

using End = kcore::Counterexample::End;

std::string count_of_steps(uint64_t steps) { return fmt::format("{} step{}", steps, steps == 1 ? "" : "s"); }

class Narrator {
 public:
  Narrator(Session& session, const Property& property)
      : session_(session),
        machine_(session.machine),
        property_(property),
        view_(session.language, session.language.print_options(session.options).hidden),
        words_(session.language, session.options.color) {
    if (!session.options.steps.html_file.empty()) record_ = std::make_unique<RunRecord>(session);
  }

  std::string tell(const kcore::Counterexample& run) {
    const kcore::StepListener listener = [this](const kcore::StepEvent& step) { add_step(step); };
    add("start", view_.start(machine_.configuration()));
    follow_legs(machine_, run.path, listener);
    const uint64_t path_steps = steps_;
    if (run.end == End::Cycle) {
      text_ += "The cycle begins here.\n";
      if (record_) record_->begin_cycle();
      follow_legs(machine_, run.cycle, listener);
    }
    const std::string ending = ending_of(run.end, path_steps);
    if (record_) write_trace_page(session_, *record_, steps_, "The formula fails on this run.\n" + ending);
    const std::string cycle =
        run.end == End::Cycle ? ", and then a cycle of " + count_of_steps(steps_ - path_steps) : "";
    return fmt::format("The formula fails. This counterexample has a path of {}{}.\n{}{}\n", count_of_steps(path_steps),
                       cycle, text_, ending);
  }

 private:
  std::string ending_of(End end, uint64_t path_steps) {
    if (end == End::Cycle)
      return fmt::format(
          "The cycle ends here. The state is as it was after step {}, so these steps can repeat for ever.", path_steps);
    if (end == End::Stays || machine_.successors(machine_.state()).empty())
      return "No rule applies here, so the run stays in this state for ever: a cycle without steps.";
    return "This path breaks the formula, whatever steps follow it.";
  }

  void add_step(const kcore::StepEvent& step) {
    ++steps_;
    add(rule_title(session_.language.rules.rewrites[step.rewrite].origin), view_.apply(step));
    if (record_ && !record_->is_full()) record_->add_step(step);
  }

  void add(std::string_view title, const std::vector<Change>& changes) {
    text_ += words_.step(std::to_string(steps_), title, view_, changes);
    std::string truths = true_propositions();
    if (steps_ == 0 || truths != truths_) text_ += fmt::format("       now true: {}\n", truths);
    truths_ = std::move(truths);
  }

  std::string true_propositions() {
    const kcore::Term configuration = machine_.configuration();
    std::string names;
    for (const Property::Proposition& proposition : property_.propositions) {
      if (!machine_.match(proposition.query, configuration).empty())
        names += fmt::format("{}{}", names.empty() ? "" : ", ", proposition.name.text());
    }
    return names.empty() ? "no proposition" : names;
  }

  Session& session_;
  kcore::Machine& machine_;
  const Property& property_;
  ConfigurationView view_;
  StepText words_;
  std::unique_ptr<RunRecord> record_;
  uint64_t steps_ = 0;
  std::string text_;
  std::string truths_;
};

}  // namespace

std::string show_counterexample(Session& session, const Property& property, const kcore::Counterexample& run) {
  return Narrator(session, property).tell(run);
}

}  // namespace krun
