#include "kcore/search/temporal/product.hpp"

#include <algorithm>

#include "kcore/model/diagnostic.hpp"

namespace kcore {

Product::Product(StateSpace& space, Automaton& automaton, std::function<void()> on_visit)
    : space_(space), automaton_(automaton), on_visit_(std::move(on_visit)) {
  pair_of(StateId::Start, automaton.start());
}

PairId Product::pair_of(StateId state, Automaton::State duties) {
  if (first_pairs_.size() <= index_of(state)) first_pairs_.resize(space_.size(), PairId::None);
  PairId& first = first_pairs_[index_of(state)];
  for (PairId id = first; id != PairId::None; id = pairs_[index_of(id)].next) {
    if (pairs_[index_of(id)].duties == duties) return id;
  }
  if (pairs_.size() >= INT32_MAX) throw Error({}, "the search has too many states", Error::Kind::Limit);
  pairs_.push_back({state, duties, first});
  return first = static_cast<PairId>(pairs_.size() - 1);
}

bool Product::add_edges(PairId from, std::vector<PairEdge>& edges) {
  on_visit_();
  const Pair pair = pairs_[index_of(from)];
  const uint64_t truths = space_.truths_at(pair.state);
  truths_seen_ |= truths;
  const std::vector<Automaton::Step>& steps = automaton_.steps(pair.duties, truths);
  if (std::ranges::count(steps, Automaton::State::NoDuties, &Automaton::Step::to) > 0) return false;
  if (steps.empty()) return true;
  const std::vector<Arc>& arcs = space_.arcs_from(pair.state);
  for (const auto& [duties, postponed] : steps) {
    for (const Arc& arc : arcs) edges.push_back({pair_of(arc.to, duties), arc, postponed});
    if (arcs.empty()) edges.push_back({pair_of(pair.state, duties), {pair.state, 0, 0}, postponed});
  }
  return true;
}

}  // namespace kcore
