#include "kcore/search/temporal/cycles.hpp"

namespace kcore {

CycleFinder::Result CycleFinder::run(size_t most_pairs) {
  if (seen_ == 0 && !enter(StateId::None, {PairId::Start})) return Result::Accepted;
  while (!path_.empty()) {
    if (seen_ >= most_pairs) return Result::Paused;
    if (untried_.size() == path_.back().edges_begin) {
      leave();
      continue;
    }
    const PairEdge edge = untried_.back();
    untried_.pop_back();
    const uint32_t order = order_of(edge.to);
    if (order == kFinished) continue;
    const StateId from = product_.state_of(last());
    if (order != kUnseen) {
      if (close_cycle(from, edge)) return Result::Cycle;
    } else if (allowed_(edge.to) && !enter(from, edge)) {
      return Result::Accepted;
    }
  }
  return Result::NoCycle;
}

bool CycleFinder::enter(StateId parent, const PairEdge& arrival) {
  if (orders_.size() <= index_of(arrival.to)) orders_.resize(product_.size(), kUnseen);
  orders_[index_of(arrival.to)] = ++seen_;
  roots_.push_back({seen_, parent, arrival});
  unfinished_.push_back(arrival.to);
  const size_t begin = untried_.size();
  path_.push_back({arrival.to, begin});
  if (!product_.add_edges(arrival.to, untried_)) return false;
  // Edges that close a cycle go first: they may end the search, and need not wait on the stack.
  const auto first = untried_.begin() + static_cast<ptrdiff_t>(begin);
  std::reverse(first, untried_.end());
  auto unseen_end = first;
  for (auto edge = first; edge != untried_.end(); ++edge) {
    if (!has_seen(edge->to)) std::iter_swap(unseen_end++, edge);
  }
  return true;
}

void CycleFinder::leave() {
  const PairId pair = last();
  path_.pop_back();
  if (roots_.back().order != order_of(pair)) return;
  roots_.pop_back();
  for (PairId member = PairId::None; member != pair; unfinished_.pop_back()) {
    member = unfinished_.back();
    orders_[index_of(member)] = kFinished;
  }
}

bool CycleFinder::close_cycle(StateId from, const PairEdge& edge) {
  auto oldest = roots_.end() - 1;
  while (oldest->order > order_of(edge.to)) --oldest;
  Debts debts = oldest->debts ? std::move(*oldest->debts) : Debts::at(from, fairness_);
  debts.keep_those_of(from, edge, fairness_);
  for (auto root = oldest + 1; root != roots_.end(); ++root) {
    if (root->debts) debts.keep_those_of(*root->debts);
    debts.keep_those_of(root->parent, root->arrival, fairness_);
  }
  const bool is_paid = debts.are_paid();
  oldest->debts = std::move(debts);
  roots_.erase(oldest + 1, roots_.end());
  return is_paid;
}

}  // namespace kcore
