// What a cycle would leave undone if it were repeated for ever. A cycle without debts is a counterexample.
#pragma once

#include <algorithm>

#include "kcore/search/temporal/fairness.hpp"
#include "kcore/search/temporal/product.hpp"

namespace kcore {

// Those of several edges are the ones that each of them has.
struct Debts {
  bool are_paid() const { return postponed == 0 && waiting.empty(); }
  bool operator==(const Debts&) const = default;

  void keep_those_of(const Debts& other) {
    postponed &= other.postponed;
    std::erase_if(waiting, [&](uint32_t instance) {
      return !std::binary_search(other.waiting.begin(), other.waiting.end(), instance);
    });
  }
  // `fairness` is null if all runs count.
  void keep_those_of(StateId from, const PairEdge& edge, Fairness* fairness) {
    keep_those_of({edge.postponed, waiting.empty() ? Tuple() : fairness->kept_waiting(from, edge.arc.to)});
  }
  // All that a cycle through this state can have.
  static Debts at(StateId state, Fairness* fairness) {
    return {UINT64_MAX, fairness != nullptr ? fairness->able_to_change(state) : Tuple()};
  }

  uint64_t postponed = 0;
  Tuple waiting;  // instances; see fairness.hpp
};

}  // namespace kcore
