// Looks depth first for a cycle without debts, after Couvreur. It keeps the strongly connected components of the pairs
// that it has seen, so it notices as soon as one of them has such a cycle.
#pragma once

#include <optional>

#include "kcore/search/temporal/debts.hpp"

namespace kcore {

class CycleFinder {
 public:
  enum class Result : uint8_t {
    Paused,
    NoCycle,
    Cycle,     // see is_in_component
    Accepted,  // at `last`, whatever follows
  };

  // It keeps to the pairs that are `allowed`.
  CycleFinder(Product& product, Fairness* fairness, std::function<bool(PairId)> allowed)
      : product_(product), fairness_(fairness), allowed_(std::move(allowed)) {}

  // Goes on until it has seen so many pairs in all.
  Result run(size_t most_pairs);
  bool is_done() const { return seen_ > 0 && path_.empty(); }
  bool has_seen(PairId id) const { return order_of(id) != kUnseen; }
  // After Result::Cycle: these pairs can all reach one another, and the edges between them have no debt in common.
  bool is_in_component(PairId id) const { return order_of(id) >= roots_.back().order && order_of(id) != kFinished; }
  PairId last() const { return path_.back().pair; }

 private:
  static constexpr uint32_t kUnseen = 0;
  static constexpr uint32_t kFinished = UINT32_MAX;

  struct Frame {
    PairId pair;
    size_t edges_begin;  // in `untried_`
  };
  // The first pair of a component that may still grow.
  struct Root {
    uint32_t order;
    StateId parent;
    PairEdge arrival;
    std::optional<Debts> debts;  // nothing while the component has no edge
  };

  uint32_t order_of(PairId id) const { return index_of(id) < orders_.size() ? orders_[index_of(id)] : kUnseen; }
  bool enter(StateId parent, const PairEdge& arrival);
  void leave();
  // Whether the component that it makes has no debts.
  bool close_cycle(StateId from, const PairEdge& edge);

  Product& product_;
  Fairness* fairness_;
  std::function<bool(PairId)> allowed_;
  std::vector<uint32_t> orders_;  // by pair: when it was first seen, from 1
  uint32_t seen_ = 0;
  std::vector<Frame> path_;
  std::vector<PairEdge> untried_;
  std::vector<Root> roots_;
  std::vector<PairId> unfinished_;
};

}  // namespace kcore
