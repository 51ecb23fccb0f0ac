#include "krun/explain/endless.hpp"

#include <fmt/core.h>

#include <chrono>
#include <set>

#include "krun/explain/follower.hpp"
#include "krun/system/watchdog.hpp"

namespace krun {
namespace {

constexpr size_t kLongestCircle = 500;
// Well within the grace that a time limit allows.
constexpr std::chrono::milliseconds kTimeForCircle(150);

struct Circle {
  size_t steps = 0;
  std::set<const kcore::Origin*> written_rules;
  std::vector<std::pair<const kcore::Rewrite*, kcore::Term>> path;  // each rule, and the configuration after it
};

std::optional<Circle> find_circle(Session& session) {
  kcore::Machine& machine = session.machine;
  const kcore::Definition& definition = *session.language.definition;
  const auto deadline = std::chrono::steady_clock::now() + kTimeForCircle;
  const std::vector<kcore::Term> computations = computations_in(definition, machine.configuration());
  // One of several threads may rightly spin until its turn is over.
  if (computations.size() > 1) return std::nullopt;
  const kcore::Term state = machine.state();
  Circle circle;
  while (++circle.steps <= kLongestCircle && !(timed_out() && std::chrono::steady_clock::now() > deadline)) {
    const std::optional<size_t> index = machine.step();
    if (!index) break;
    const kcore::Rewrite& rule = session.language.rules.rewrites[*index];
    if (rule.origin.kind == kcore::Origin::Kind::Written) circle.written_rules.insert(&rule.origin);
    circle.path.emplace_back(&rule, machine.configuration());
    if (computations_in(definition, circle.path.back().second) == computations && machine.state() == state)
      return circle;
  }
  return std::nullopt;
}

// The widest term of the program that comes to the top on the way round, which is the loop itself.
kcore::Span place_of(Session& session, const Circle& circle) {
  const ProgramMap map(session.language, session.program);
  Follower follower(session.language, map);
  follower.start(circle.path.back().second);
  kcore::Span widest;
  for (const auto& [rule, configuration] : circle.path) {
    follower.step(*rule, configuration);
    const kcore::Span span = follower.latest().span;
    if (span.end - span.begin > widest.end - widest.begin) widest = span;
  }
  if (widest) return widest;
  const std::vector<kcore::Term> computations =
      computations_in(*session.language.definition, circle.path.back().second);
  const std::vector<kcore::Term> items = computations.empty() ? computations : top_items(computations[0], 8);
  return items.empty() ? widest : map.search(items).span;
}

}  // namespace

void explain_endless_run(Session& session, kcore::Diagnostic& message) {
  if (session.options.machine.allow_io || session.options.machine.profile) return;
  session.tape.muted = true;
  session.tape.supply("");
  kcore::interrupt_requested = 0;
  try {
    const std::optional<Circle> circle = find_circle(session);
    if (!circle) return;
    const std::string period = circle->steps == 1 ? "each step" : fmt::format("every {} steps", circle->steps);
    message.note(place_of(session, *circle),
                 fmt::format("the run goes round in a circle: the configuration is the same after {}", period));
    if (circle->written_rules.size() != 1) return;
    message.note((*circle->written_rules.begin())->span, "likely cause: this rule gives back the term that it matches");
  } catch (const std::exception&) {
    // A later step would have failed, so there is no circle.
    return;
  }
}

}  // namespace krun
