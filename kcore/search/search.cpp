#include "kcore/search/search.hpp"

#include <algorithm>
#include <random>

namespace kcore {
namespace {

constexpr uint32_t kStatesBetweenReports = 4096;

}  // namespace

Search::Search(Machine& machine, SearchPlan plan)
    : machine_(machine), plan_(std::move(plan)), space_(machine, plan_.space) {
  if (plan_.wanted == SearchPlan::Wanted::OneStep) plan_.depth = std::min<uint64_t>(plan_.depth, 1);
}

Stop Search::run(const std::function<bool(StateId)>& found, const std::function<void()>& progress) {
  const std::function<bool(StateId)> offer = [&](StateId id) { return !space_.passes_filter(id) || found(id); };
  arrivals_.add({StateId::None, 0});
  if (space_.is_over_step_limit()) return Stop::StepLimit;
  if (plan_.wanted == SearchPlan::Wanted::All && !offer(StateId::Start)) return Stop::Finished;
  uint64_t depth = 0;
  size_t depth_end = 1;
  for (uint32_t next = 0; next < space_.size(); ++next) {
    if (next == depth_end) {
      ++depth;
      depth_end = space_.size();
    }
    const auto id = static_cast<StateId>(next);
    if (depth == plan_.depth) {
      if (plan_.wanted != SearchPlan::Wanted::Final || !offer(id)) break;
      continue;
    }
    if (machine_.host().is_interrupted()) return Stop::Interrupted;
    if (!expand(id, offer)) break;
    if (space_.is_over_step_limit()) return Stop::StepLimit;
    if (progress && next % kStatesBetweenReports == 0) progress();
  }
  return Stop::Finished;
}

bool Search::expand(StateId id, const std::function<bool(StateId)>& found) {
  size_t known = space_.size();
  const std::vector<Arc>& arcs = space_.arcs_from(id);
  if (arcs.empty()) return plan_.wanted != SearchPlan::Wanted::Final || found(id);
  for (const Arc& arc : arcs) {
    const Transition transition{id, arc.to, arc.rewrite};
    const bool is_new = index_of(arc.to) == known;
    if (is_new) ++known;
    if (is_new && plan_.keep_paths) arrivals_.add({id, arc.rewrite});
    if (plan_.keep_transitions) transitions_.push_back(transition);
    if (plan_.wanted == SearchPlan::Wanted::Final) continue;
    // Where at least one step is wanted, the start counts only once a cycle leads back to it.
    const bool returns = arc.to == StateId::Start && plan_.wanted != SearchPlan::Wanted::All && !return_to_start_;
    if (returns) return_to_start_ = transition;
    if ((is_new || returns) && !found(arc.to)) return false;
  }
  return true;
}

std::vector<Transition> Search::path_to(StateId id) const {
  std::vector<Transition> path;
  if (id == StateId::Start && return_to_start_) {
    path.push_back(*return_to_start_);
    id = return_to_start_->from;
  }
  for (; id != StateId::Start; id = arrivals_[id].from) {
    path.push_back({arrivals_[id].from, id, arrivals_[id].rewrite});
  }
  std::reverse(path.begin(), path.end());
  return path;
}

Stop run_at_random(Machine& machine, uint64_t seed, uint64_t max_steps, uint64_t& steps_taken) {
  std::mt19937_64 random(seed);  // the standard fixes its numbers, but not those of its distributions
  for (steps_taken = 0;; ++steps_taken) {
    if (machine.host().is_interrupted()) return Stop::Interrupted;
    const std::vector<Successor> successors = machine.successors(machine.state());
    if (successors.empty()) return Stop::Finished;
    if (steps_taken == max_steps) return Stop::StepLimit;
    machine.take(successors[random() % successors.size()]);
  }
}

}  // namespace kcore
