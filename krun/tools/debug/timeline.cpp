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
  record(nullptr);
}

kcore::Machine& Timeline::machine() {
  session_.machine.restore(*now().checkpoint);
  return session_.machine;
}

kcore::Term Timeline::configuration_before() {
  session_.machine.restore(*moments_[index_ == 0 ? 0 : index_ - 1].checkpoint);
  return session_.machine.configuration();
}

bool Timeline::forward() {
  if (index_ + 1 < moments_.size()) {
    ++index_;
    return true;
  }
  const std::optional<size_t> rule = is_at_limit() ? std::nullopt : machine().step();
  if (rule) record(&session_.language.rules.rewrites[*rule]);
  return rule.has_value();
}

bool Timeline::back() {
  if (index_ == 0) return false;
  --index_;
  return true;
}

std::vector<kcore::Successor> Timeline::choices() {
  if (is_at_limit()) return {};
  kcore::Machine& present = machine();
  return present.successors(present.state());
}

void Timeline::choose(const kcore::Successor& successor) {
  if (index_ + 1 < moments_.size()) tracker_.start(machine().configuration());
  moments_.resize(index_ + 1);
  machine().take(successor);
  record(&session_.language.rules.rewrites[successor.rewrite]);
}

void Timeline::record(const kcore::Rewrite* rule) {
  kcore::Machine& machine = session_.machine;
  rule ? tracker_.step(*rule, machine.configuration()) : tracker_.start(machine.configuration());
  const Provenance& top = tracker_.latest();
  const bool resumes = rule != nullptr && rule->origin.kind == kcore::Origin::Kind::Cooling;
  moments_.push_back(
      {machine.checkpoint(), machine.steps(), rule ? &rule->origin : nullptr, top.span, top.is_exact && !resumes});
  if (moments_.size() > kMomentsKept) moments_.pop_front();
  index_ = moments_.size() - 1;
}

}  // namespace krun
