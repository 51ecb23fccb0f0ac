// The notes for a run that a limit has stopped: where it was, and what it was doing.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "krun/session/console.hpp"
#include "krun/tools/explain/explain.hpp"
#include "krun/tools/explain/phrases.hpp"
#include "krun/tools/explain/provenance_tracker.hpp"

namespace krun {
namespace {

constexpr size_t kStepsSampled = 500;
constexpr size_t kRulesShown = 3;
constexpr size_t kItemsSearched = 8;
// Well within the grace that a time limit allows.
constexpr double kSecondsForSample = 0.15;
// The limit on memory leaves little room for a second run.
constexpr uint64_t kStepsRepeatedWithoutMemory = 20'000;
constexpr uint64_t kStepsRepeated = 2'000'000;
constexpr uint64_t kCallsInARepeat = 100'000;

// Some steps of a run, taken one by one.
class Sample {
 public:
  enum class Until : uint8_t { Cycle, End };

  Sample(Session& session, kcore::Machine& machine, uint64_t most_steps, Until until)
      : session_(session),
        definition_(*session.language.definition),
        map_(session.language, session.program),
        tracker_(session.language, map_) {
    const std::vector<kcore::Term> computations = computations_in(definition_, machine.configuration());
    // One of several threads may rightly spin until its turn is over.
    const kcore::Term state = until == Until::End || computations.size() > 1 ? kcore::Term() : machine.state();
    most_steps = tracker_.affordable_steps(machine.configuration(), most_steps);
    tracker_.start(machine.configuration());
    if (!computations.empty()) first_items_ = top_items(computations[0], kItemsSearched);
    while (steps_ < most_steps && !is_cycle_ && has_time()) {
      const std::optional<kcore::StepEvent> step = machine.step();
      if (!step) break;
      count(*step);
      is_cycle_ =
          state && computations_in(definition_, machine.configuration()) == computations && machine.state() == state;
    }
  }

  bool is_cycle() const { return is_cycle_; }
  size_t steps() const { return steps_; }
  kcore::Span latest_place() const { return latest_ ? latest_ : place(); }

  // The widest term of the program that keeps coming to the top, which is the loop itself. Else where it began.
  kcore::Span place() const {
    kcore::Span widest;
    for (const auto& [range, visits] : visits_) {
      const kcore::Span span{session_.program.source.get(), range.first, range.second};
      if ((visits > 1 || is_cycle_) && span.text().size() > widest.text().size()) widest = span;
    }
    if (widest || first_items_.empty()) return widest;
    const kcore::Span found = map_.search(first_items_).span;
    return found ? found : map_.first_trace(first_items_).span;
  }

  // The written ones, the busiest first.
  std::vector<std::pair<const kcore::Origin*, size_t>> rules() const {
    std::vector<std::pair<const kcore::Origin*, size_t>> rules(uses_.begin(), uses_.end());
    std::ranges::stable_sort(rules, std::greater(), &std::pair<const kcore::Origin*, size_t>::second);
    return rules;
  }

 private:
  bool has_time() const { return !session_.host.timed_out() || session_.host.seconds() < deadline_; }

  void count(const kcore::StepEvent& step) {
    ++steps_;
    const kcore::Origin& rule = session_.language.rules.rewrites[step.rewrite].origin;
    if (rule.kind == kcore::Origin::Kind::Written) ++uses_[&rule];
    tracker_.step(step);
    const kcore::Span span = tracker_.latest().span;
    if (!span || span == latest_) return;
    latest_ = span;
    // Cooling brings a term to the top again without a loop.
    if (rule.kind != kcore::Origin::Kind::Cooling || !visits_.contains({span.begin, span.end}))
      ++visits_[{span.begin, span.end}];
  }

  Session& session_;
  const kcore::Definition& definition_;
  double deadline_ = session_.host.seconds() + kSecondsForSample;
  ProgramMap map_;
  ProvenanceTracker tracker_;
  std::vector<kcore::Term> first_items_;
  size_t steps_ = 0;
  bool is_cycle_ = false;
  kcore::Span latest_;
  std::map<std::pair<uint32_t, uint32_t>, size_t> visits_;
  std::map<const kcore::Origin*, size_t> uses_;
};

void add_busiest_rules(const Sample& sample, kcore::Diagnostic& message) {
  const auto rules = sample.rules();
  for (const auto& [rule, uses] : std::span(rules).first(std::min(rules.size(), kRulesShown))) {
    message.note(rule->span, fmt::format("{} takes {} of {} steps there",
                                         rule->label.empty() ? "this rule" : rule_name(*rule), uses, sample.steps()));
  }
}

void add_cycle(const Sample& sample, kcore::Diagnostic& message) {
  const std::string period = sample.steps() == 1 ? "each step" : fmt::format("every {} steps", sample.steps());
  message.note(sample.place(),
               fmt::format("the run goes round in a circle: the configuration is the same after {}", period));
  if (sample.rules().size() != 1) return add_busiest_rules(sample, message);
  message.note(sample.rules()[0].first->span, "likely cause: this rule gives back the term that it matches");
}

bool may_take_more_steps(const Options& options) { return !options.machine.allow_io && !options.machine.profile; }

}  // namespace

void explain_endless_run(Session& session, kcore::Diagnostic& message) {
  if (!may_take_more_steps(session.options)) return;
  session.recording.muted = true;
  session.recording.supply("");
  session.host.clear_interrupt();
  try {
    const Sample sample(session, session.machine, kStepsSampled, Sample::Until::Cycle);
    if (sample.is_cycle()) return add_cycle(sample, message);
    if (sample.place()) message.note(sample.place(), "the run had come here");
    add_busiest_rules(sample, message);
  } catch (const std::exception&) {
    // A later step would have failed, so the run was not endless.
    return;
  }
}

void explain_broken_off_run(Session& session, uint64_t steps, kcore::Diagnostic& message) {
  const Options& options = session.options;
  const std::optional<std::string>& input = session.recording.input();
  if (!may_take_more_steps(options) || !input || options.search.seed ||
      options.search.mode != SearchOptions::Mode::None)
    return;
  session.host.clear_interrupt();
  try {
    StringConsole console(std::nullopt, *input);
    console.mute();
    kcore::Machine machine(
        *session.language.definition, session.language.rules, console, session.host,
        {.engine = kcore::Engine::Plain, .io = options.machine.io, .max_calls_in_a_step = kCallsInARepeat});
    machine.start(session.program.variables);
    const bool is_short_of_means = session.host.memory_limit_was_reached() || session.host.timed_out();
    const uint64_t last = std::min(steps, is_short_of_means ? kStepsRepeatedWithoutMemory : kStepsRepeated);
    machine.run(last - std::min<uint64_t>(last, kStepsSampled));
    const Sample sample(session, machine, last - machine.steps(), Sample::Until::End);
    const bool is_at_end = machine.steps() == steps;
    if (is_at_end && sample.latest_place()) message.note(sample.latest_place(), "the run had come here");
    if (!is_at_end && sample.place())
      message.note(sample.place(), fmt::format("after {} of its steps, the run had come here", machine.steps()));
    if (steps >= kStepsSampled) add_busiest_rules(sample, message);
  } catch (const std::exception&) {
    // The limit has stopped this run too. The message does without.
    return;
  }
}

}  // namespace krun
