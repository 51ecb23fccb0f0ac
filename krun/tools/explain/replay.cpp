#include "krun/tools/explain/replay.hpp"

#include <algorithm>

#include "krun/session/console.hpp"
#include "krun/session/rule_facts.hpp"

namespace krun {
namespace {

using kcore::Term;

constexpr uint64_t kLongestRepeatedRun = 20'000'000;
constexpr uint64_t kCallsInARepeatedStep = 2'000'000;
constexpr uint64_t kStepsFollowed = 2000;
constexpr size_t kItemsCompared = 8;

}  // namespace

Replay::Replay(Session& session, const Term& configuration)
    : language_(session.language), map_(session.language, session.program), tracker_(language_, map_) {
  has_followed_ = repeat_run(session) && (!configuration || configuration == configuration_);
  if (has_followed_) return;
  configuration_ = configuration;
  views_.clear();
}

bool Replay::repeat_run(Session& session) {
  const Options& options = session.options;
  const uint64_t steps = session.machine.steps();
  const std::optional<std::string>& input = session.recording.input();
  // Files and commands must not be touched twice, and the other runs do not keep to the machine's schedule.
  if (options.machine.allow_io || options.search.seed || options.search.mode != SearchOptions::Mode::None) return false;
  if (!input || steps > kLongestRepeatedRun) return false;

  StringConsole console(std::nullopt, *input);
  console.mute();
  try {
    kcore::MachineOptions brief = options.machine;
    brief.max_calls_in_a_step = kCallsInARepeatedStep;
    kcore::Machine machine(*language_.definition, language_.rules, console, session.host, brief);
    machine.start(session.program.variables);
    if (steps > kStepsFollowed) machine.run(steps - kStepsFollowed);
    const uint64_t left = steps - machine.steps();
    machine.run(left - tracker_.affordable_steps(machine.configuration(), left));
    tracker_.start(machine.configuration());
    machine.run(steps - machine.steps(), [&](const kcore::StepEvent& event) { tracker_.step(event); });
    if (machine.steps() < steps) return false;
    configuration_ = machine.configuration();
    views_ = machine.views();
    return true;
  } catch (const std::exception&) {
    // Time, memory or calls ran out, or the fault lies in the first configuration. The message does without.
    return false;
  }
}

Provenance Replay::of(const Term& computation) const {
  const std::vector<Term> items = top_items(computation, kItemsCompared);
  if (items.empty()) return {};
  Provenance followed = has_followed_ ? tracker_.of(computation) : map_.recognise(items[0]);
  if (followed.span && followed.is_exact) return followed;
  // What no rule builds is from the program, though its trail was lost in a closure or a substitution.
  const bool must_be_written =
      !is_literal(items[0]) && !RuleFacts(*language_.definition, language_.rules).is_built_by_rules(items[0].symbol());
  if (must_be_written || !followed.span) {
    Provenance found = map_.search(items);
    if (found.span) return found;
  }
  return followed.span ? followed : map_.first_trace(items);
}

}  // namespace krun
