// The notes for a run that does not end.
#include <fmt/core.h>

#include <set>

#include "krun/tools/explain/explain.hpp"
#include "krun/tools/explain/provenance_tracker.hpp"

namespace krun {
namespace {

constexpr size_t kLongestCycle = 500;
// Well within the grace that a time limit allows.
constexpr double kSecondsForCycle = 0.15;

using Cycle = std::vector<kcore::StepEvent>;

std::optional<Cycle> find_cycle(Session& session) {
  kcore::Machine& machine = session.machine;
  const kcore::Definition& definition = *session.language.definition;
  const double deadline = session.host.seconds() + kSecondsForCycle;
  const std::vector<kcore::Term> computations = computations_in(definition, machine.configuration());
  // One of several threads may rightly spin until its turn is over.
  if (computations.size() > 1) return std::nullopt;
  const kcore::Term state = machine.state();
  Cycle cycle;
  while (cycle.size() < kLongestCycle && !(session.host.timed_out() && session.host.seconds() > deadline)) {
    std::optional<kcore::StepEvent> step = machine.step();
    if (!step) break;
    cycle.push_back(std::move(*step));
    if (computations_in(definition, machine.configuration()) == computations && machine.state() == state) return cycle;
  }
  return std::nullopt;
}

// The widest term of the program that comes to the top on the way round, which is the loop itself.
kcore::Span place_of(Session& session, const Cycle& cycle) {
  const ProgramMap map(session.language, session.program);
  ProvenanceTracker tracker(session.language, map);
  const kcore::Term configuration = session.machine.configuration();
  tracker.start(configuration);
  kcore::Span widest;
  for (const kcore::StepEvent& step : cycle) {
    tracker.step(step);
    const kcore::Span span = tracker.latest().span;
    if (span.end - span.begin > widest.end - widest.begin) widest = span;
  }
  if (widest) return widest;
  const std::vector<kcore::Term> computations = computations_in(*session.language.definition, configuration);
  const std::vector<kcore::Term> items = computations.empty() ? computations : top_items(computations[0], 8);
  return items.empty() ? widest : map.search(items).span;
}

}  // namespace

void explain_endless_run(Session& session, kcore::Diagnostic& message) {
  if (session.options.machine.allow_io || session.options.machine.profile) return;
  session.recording.muted = true;
  session.recording.supply("");
  session.host.clear_interrupt();
  try {
    const std::optional<Cycle> cycle = find_cycle(session);
    if (!cycle) return;
    const std::string period = cycle->size() == 1 ? "each step" : fmt::format("every {} steps", cycle->size());
    message.note(place_of(session, *cycle),
                 fmt::format("the run goes round in a circle: the configuration is the same after {}", period));
    std::set<const kcore::Origin*> written_rules;
    for (const kcore::StepEvent& step : *cycle) {
      const kcore::Origin& rule = session.language.rules.rewrites[step.rewrite].origin;
      if (rule.kind == kcore::Origin::Kind::Written) written_rules.insert(&rule);
    }
    if (written_rules.size() != 1) return;
    message.note((*written_rules.begin())->span, "likely cause: this rule gives back the term that it matches");
  } catch (const std::exception&) {
    // A later step would have failed, so there is no cycle.
    return;
  }
}

}  // namespace krun
