#include "kcore/search/temporal/model_check.hpp"

#include <bit>

namespace kcore {
namespace {

constexpr uint64_t kVisitsBetweenReports = 4096;
constexpr size_t kPairsInFirstRegion = 8;
// Up to this size regions only double, and nothing else is tried, which keeps the counterexamples of small models
// short.
constexpr size_t kPairsInASmallRegion = 4096;
constexpr size_t kDeepPairsForANearOne = 32;

}  // namespace

ModelCheck::ModelCheck(const Definition& definition, Machine& machine, const Formulas& formulas, FormulaId formula,
                       CheckPlan plan)
    : machine_(machine),
      plan_(std::move(plan)),
      automaton_(formulas, negation(formula)),
      space_(machine, plan_for(plan_.space, automaton_)),
      fairness_(plan_.space.is_fair ? std::make_unique<Fairness>(definition, machine, space_) : nullptr),
      product_(space_, automaton_, [this] { check_limits(); }),
      breadth_(product_, PairId::Start) {}

// Every beginning of a run has a fair way to go on, so fairness matters only to cycles.
SpacePlan ModelCheck::plan_for(SpacePlan plan, const Automaton& automaton) {
  plan.merges_steps &= !automaton.counts_steps();
  plan.is_fair &= automaton.needs_cycles();
  return plan;
}

void ModelCheck::check_limits() {
  if (machine_.host().is_interrupted()) throw Interrupted();
  if (has_limits_ && space_.is_over_step_limit()) throw CutShort{Verdict::OutOfSteps};
  if (has_limits_ && space_.size() > plan_.max_states) throw CutShort{Verdict::OutOfStates};
  if (plan_.progress && ++visits_ % kVisitsBetweenReports == 0) plan_.progress(space_.size());
}

ModelCheck::Verdict ModelCheck::run() {
  try {
    return search();
  } catch (const CutShort& cut) {
    return cut.why;
  }
}

// Depth first finds a fault that lies far away, but may follow an endless run and never come back. So it takes turns
// with a search of the region near the start, which finds any cycle in the end, and a short one.
ModelCheck::Verdict ModelCheck::search() {
  const auto at_end = [this] { return has_reached_depth_ ? Verdict::DepthReached : Verdict::Holds; };
  if (!automaton_.needs_cycles()) return widen(SIZE_MAX) ? Verdict::Fails : at_end();
  CycleFinder deep(product_, fairness_.get(), [](PairId) { return true; });
  for (size_t region = kPairsInFirstRegion;; region *= region < kPairsInASmallRegion ? 2 : 4) {
    if (widen(region)) return Verdict::Fails;
    CycleFinder near(product_, fairness_.get(), [this](PairId id) { return breadth_.was_taken(id); });
    if (find_cycle(near, SIZE_MAX)) return Verdict::Fails;
    if (breadth_.is_done()) return at_end();
    if (plan_.depth != UINT64_MAX || region < kPairsInASmallRegion) continue;
    if (find_cycle(deep, kDeepPairsForANearOne * region)) return Verdict::Fails;
    if (deep.is_done()) return Verdict::Holds;
  }
}

bool ModelCheck::widen(size_t most_pairs) {
  std::vector<PairEdge> edges;
  while (!breadth_.is_done() && breadth_.taken() < most_pairs) {
    const PairId from = breadth_.take();
    edges.clear();
    if (!product_.add_edges(from, edges)) {
      has_limits_ = false;
      return found({breadth_.path_to(from)});
    }
    for (const PairEdge& edge : edges) {
      if (breadth_.depth() < plan_.depth || edge.stays()) breadth_.offer(from, edge.to);
      has_reached_depth_ |= !breadth_.was_offered(edge.to);
    }
  }
  return false;
}

bool ModelCheck::find_cycle(CycleFinder& finder, size_t most_pairs) {
  const CycleFinder::Result result = finder.run(most_pairs);
  if (result == CycleFinder::Result::Paused || result == CycleFinder::Result::NoCycle) return false;
  has_limits_ = false;
  return found(lasso_from(product_, fairness_.get(), finder, result));
}

bool ModelCheck::found(Lasso lasso) {
  counterexample_ = counterexample_from(space_, std::move(lasso));
  return true;
}

bool ModelCheck::look_for_other_truths(size_t most_states) {
  const size_t count = plan_.space.propositions.size();
  for (uint32_t next = 0; next < space_.size(); ++next) {
    if (static_cast<size_t>(std::popcount(truths_seen())) == count) break;
    // The product has read the propositions of each state that it has gone on from.
    if (space_.has_given_arcs_from(StateId{next})) continue;
    if (space_.size() > most_states || space_.is_over_step_limit() || machine_.host().is_interrupted()) return false;
    further_truths_ |= space_.truths_at(StateId{next});
    space_.arcs_from(StateId{next});
  }
  return true;
}

}  // namespace kcore
