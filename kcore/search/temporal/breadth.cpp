#include "kcore/search/temporal/breadth.hpp"

#include <algorithm>

#include "kcore/model/diagnostic.hpp"

namespace kcore {

PairId Breadth::take() {
  if (taken_++ == depth_end_) {
    ++depth_;
    depth_end_ += waiting_.size();
  }
  const PairId id = waiting_.front();
  waiting_.pop_front();
  is_taken_[index_of(id)] = true;
  return id;
}

void Breadth::offer(PairId from, PairId to) {
  if (was_offered(to)) return;
  if (parents_.size() <= index_of(to)) {
    parents_.resize(product_.size(), PairId::None);
    is_taken_.resize(product_.size());
  }
  parents_[index_of(to)] = from;
  waiting_.push_back(to);
}

std::vector<PairEdge> Breadth::path_to(PairId id) {
  std::vector<PairEdge> path;
  std::vector<PairEdge> edges;
  for (; id != start_; id = parents_[index_of(id)]) {
    edges.clear();
    product_.add_edges(parents_[index_of(id)], edges);
    const auto edge = std::ranges::find(edges, id, &PairEdge::to);
    if (edge == edges.end()) refuse_unrepeatable_step();
    path.push_back(*edge);
  }
  std::reverse(path.begin(), path.end());
  return path;
}

void refuse_unrepeatable_step() {
  throw Error({}, "a step of the counterexample cannot be repeated, since its rule depends on more than the cells");
}

}  // namespace kcore
