// The states of a search, paired with those of an automaton that reads their propositions.
#pragma once

#include <functional>

#include "kcore/search/state_space.hpp"
#include "kcore/search/temporal/automaton.hpp"

namespace kcore {

enum class PairId : uint32_t { Start, None = UINT32_MAX };

struct PairEdge {
  // A run that has ended stays in its last state, by an arc without steps.
  bool stays() const { return arc.steps == 0; }

  PairId to;
  Arc arc;
  uint64_t postponed;
};

class Product {
 public:
  // Its arguments must outlive it. `on_visit` is called before the edges of a pair are found, and may throw.
  Product(StateSpace& space, Automaton& automaton, std::function<void()> on_visit);

  size_t size() const { return pairs_.size(); }
  StateId state_of(PairId id) const { return pairs_[index_of(id)].state; }
  // Adds the pair's edges. False, with none added, if the automaton accepts every run that has come here.
  bool add_edges(PairId from, std::vector<PairEdge>& edges);
  // A bit for each proposition that has been found true.
  uint64_t truths_seen() const { return truths_seen_; }

 private:
  struct Pair {
    StateId state;
    Automaton::State duties;
    PairId next;  // of the same state
  };

  PairId pair_of(StateId state, Automaton::State duties);

  StateSpace& space_;
  Automaton& automaton_;
  std::function<void()> on_visit_;
  std::vector<Pair> pairs_;
  std::vector<PairId> first_pairs_;  // by state
  uint64_t truths_seen_ = 0;
};

}  // namespace kcore
