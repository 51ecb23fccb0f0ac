#include "kcore/search/temporal/counterexample.hpp"

#include <algorithm>

#include "kcore/search/temporal/breadth.hpp"

namespace kcore {
namespace {

using PairTest = std::function<bool(PairId)>;
using EdgeTest = std::function<bool(PairId, const PairEdge&)>;

// It has one edge at least.
std::vector<PairEdge> shortest_path(Product& product, PairId start, const PairTest& allowed, const EdgeTest& is_last) {
  std::vector<PairEdge> edges;
  for (Breadth walk(product, start); !walk.is_done();) {
    const PairId from = walk.take();
    edges.clear();
    product.add_edges(from, edges);
    for (const PairEdge& edge : edges) {
      if (!allowed(edge.to)) continue;
      walk.offer(from, edge.to);
      if (!is_last(from, edge)) continue;
      std::vector<PairEdge> path = walk.path_to(from);
      path.push_back(edge);
      return path;
    }
  }
  refuse_unrepeatable_step();
}

// It goes to the nearest edge that pays a debt until none is left, and then back.
std::vector<PairEdge> cycle_through(PairId entry, Product& product, Fairness* fairness, const PairTest& is_inside) {
  std::vector<PairEdge> cycle;
  Debts debts = Debts::at(product.state_of(entry), fairness);
  const auto pays = [&](PairId from, const PairEdge& edge) {
    Debts left = debts;
    left.keep_those_of(product.state_of(from), edge, fairness);
    return left != debts;
  };
  const auto returns = [&](PairId, const PairEdge& edge) { return edge.to == entry; };
  for (PairId at = entry; !debts.are_paid() || at != entry;) {
    const EdgeTest is_last = debts.are_paid() ? EdgeTest(returns) : EdgeTest(pays);
    for (const PairEdge& edge : shortest_path(product, at, is_inside, is_last)) {
      debts.keep_those_of(product.state_of(at), edge, fairness);
      cycle.push_back(edge);
      at = edge.to;
    }
  }
  return cycle;
}

bool is_same_arc(const PairEdge& one, const PairEdge& other) {
  return one.arc.to == other.arc.to && one.arc.rewrite == other.arc.rewrite && one.arc.steps == other.arc.steps;
}

// The automaton may need several rounds of a cycle of states, and some of them before its own cycle begins.
void leave_out_repetitions(Lasso& lasso) {
  std::vector<PairEdge>& cycle = lasso.cycle;
  for (ptrdiff_t period = 1; period <= std::ssize(cycle) / 2; ++period) {
    if (std::ssize(cycle) % period == 0 && std::equal(cycle.begin() + period, cycle.end(), cycle.begin(), is_same_arc))
      cycle.resize(period);
  }
  const auto state_before_last = [](const std::vector<PairEdge>& edges, StateId first) {
    return edges.size() > 1 ? edges[edges.size() - 2].arc.to : first;
  };
  while (!lasso.path.empty() && is_same_arc(lasso.path.back(), cycle.back()) &&
         state_before_last(lasso.path, StateId::Start) == state_before_last(cycle, cycle.back().arc.to)) {
    lasso.path.pop_back();
    std::rotate(cycle.begin(), cycle.end() - 1, cycle.end());
  }
}

std::vector<Counterexample::Leg> legs_of(StateSpace& space, const std::vector<PairEdge>& edges) {
  std::vector<Counterexample::Leg> legs;
  for (const PairEdge& edge : edges) {
    if (!edge.stays()) legs.push_back({space.state(edge.arc.to), edge.arc.rewrite, edge.arc.steps});
  }
  return legs;
}

// From a first step, goes on with the same thread. Each further step of a leg is the only one that its thread has.
Term follow_leg(Machine& machine, Successor next, StepEvent event, uint32_t steps, const StepListener& listener) {
  for (;; --steps) {
    if (listener) {
      machine.take(next);
      listener(event);
    }
    if (steps == 1) return next.state;
    if (machine.host().is_interrupted()) throw Interrupted();
    std::vector<StepEvent> events;
    std::vector<Successor> successors = machine.successors(next.state, events);
    const auto same = std::ranges::find_if(events, [&](const StepEvent& later) { return later.goes_on_from(event); });
    if (same == events.end()) return {};
    next = std::move(successors[same - events.begin()]);
    event = std::move(*same);
  }
}

}  // namespace

Lasso lasso_from(Product& product, Fairness* fairness, const CycleFinder& finder, CycleFinder::Result result) {
  const bool has_cycle = result == CycleFinder::Result::Cycle;
  const PairTest is_goal = [&](PairId id) { return has_cycle ? finder.is_in_component(id) : id == finder.last(); };
  Lasso lasso;
  if (!is_goal(PairId::Start)) {
    lasso.path = shortest_path(
        product, PairId::Start, [&](PairId id) { return finder.has_seen(id); },
        [&](PairId, const PairEdge& edge) { return is_goal(edge.to); });
  }
  if (has_cycle)
    lasso.cycle = cycle_through(lasso.path.empty() ? PairId::Start : lasso.path.back().to, product, fairness, is_goal);
  return lasso;
}

Counterexample counterexample_from(StateSpace& space, Lasso lasso) {
  using End = Counterexample::End;
  if (!lasso.cycle.empty()) leave_out_repetitions(lasso);
  const std::vector<PairEdge>& last = lasso.cycle.empty() ? lasso.path : lasso.cycle;
  const End end = !last.empty() && last.back().stays() ? End::Stays : lasso.cycle.empty() ? End::Anything : End::Cycle;
  return {end, legs_of(space, lasso.path), legs_of(space, lasso.cycle)};
}

void follow_legs(Machine& machine, const std::vector<Counterexample::Leg>& legs, const StepListener& listener) {
  for (const Counterexample::Leg& leg : legs) {
    std::vector<StepEvent> events;
    const std::vector<Successor> firsts = machine.successors(machine.state(), events);
    const auto leads_there = [&](size_t index) {
      return firsts[index].rewrite == leg.rewrite &&
             follow_leg(machine, firsts[index], events[index], leg.steps, nullptr) == leg.to;
    };
    size_t index = 0;
    while (index < firsts.size() && !leads_there(index)) ++index;
    if (index == firsts.size()) refuse_unrepeatable_step();
    follow_leg(machine, firsts[index], events[index], leg.steps, listener);
  }
}

}  // namespace kcore
