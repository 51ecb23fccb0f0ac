#include "krun/tools/debug/timeline.hpp"

namespace krun {
namespace {

constexpr size_t kMomentsKept = 100'000;

}  // namespace

Timeline::Timeline(Session& session, uint64_t max_steps)
    : session_(session),
      max_steps_(max_steps),
      map_(session.language, session.program),
      tracker_(session.language, map_) {
  tracker_.start(session.machine.configuration());
  const Provenance& top = tracker_.latest();
  moments_.push_back({session.machine.checkpoint(), session.machine.steps(), nullptr, top.span, top.is_exact});
}

kcore::Machine& Timeline::machine() {
  session_.machine.restore(*now().checkpoint);
  return session_.machine;
}

kcore::Term Timeline::configuration_before() {
  if (index_ == 0) return {};
  session_.machine.restore(*moments_[index_ - 1].checkpoint);
  kcore::Term before = session_.machine.configuration();
  session_.machine.restore(*now().checkpoint);
  return before;
}

bool Timeline::forward() {
  if (index_ + 1 < moments_.size()) {
    ++index_;
    return true;
  }
  std::optional<kcore::StepEvent> step = is_at_limit() ? std::nullopt : machine().step();
  if (!step) return false;
  record(std::move(*step));
  return true;
}

bool Timeline::back() {
  if (index_ == 0) return false;
  --index_;
  return true;
}

PossibleSteps Timeline::choices() {
  if (is_at_limit()) return {};
  kcore::Machine& present = machine();
  PossibleSteps steps;
  steps.successors = present.successors(present.state(), steps.events);
  return steps;
}

void Timeline::choose(const kcore::Successor& successor, kcore::StepEvent event) {
  if (index_ + 1 < moments_.size()) tracker_.start(machine().configuration());
  moments_.resize(index_ + 1);
  machine().take(successor);
  record(std::move(event));
}

void Timeline::record(kcore::StepEvent event) {
  kcore::Machine& machine = session_.machine;
  const kcore::Origin& rule = session_.language.rules.rewrites[event.rewrite].origin;
  tracker_.step(event);
  const Provenance& top = tracker_.latest();
  const bool resumes = rule.kind == kcore::Origin::Kind::Cooling;
  moments_.push_back({machine.checkpoint(), machine.steps(), &rule, top.span, top.is_exact && !resumes,
                      std::make_shared<kcore::StepEvent>(std::move(event))});
  if (moments_.size() > kMomentsKept) moments_.pop_front();
  index_ = moments_.size() - 1;
}

}  // namespace krun
