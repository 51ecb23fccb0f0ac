// The queue of a breadth-first walk over a product, and the shortest paths that it has found.
#pragma once

#include <deque>

#include "kcore/search/temporal/product.hpp"

namespace kcore {

class Breadth {
 public:
  Breadth(Product& product, PairId start) : product_(product), start_(start) { offer(start, start); }

  bool is_done() const { return waiting_.empty(); }
  PairId take();
  // Nothing happens if `to` has been offered before.
  void offer(PairId from, PairId to);

  bool was_offered(PairId id) const { return index_of(id) < parents_.size() && parents_[index_of(id)] != PairId::None; }
  bool was_taken(PairId id) const { return index_of(id) < is_taken_.size() && is_taken_[index_of(id)]; }
  size_t taken() const { return taken_; }
  // Of the pair that was taken last.
  uint64_t depth() const { return depth_; }
  std::vector<PairEdge> path_to(PairId id);

 private:
  Product& product_;
  PairId start_;
  std::deque<PairId> waiting_;
  std::vector<PairId> parents_;
  std::vector<bool> is_taken_;
  size_t taken_ = 0;
  size_t depth_end_ = 1;  // how many will have been taken when this depth is done
  uint64_t depth_ = 0;
};

// For a step that was found once, and is not found again.
[[noreturn]] void refuse_unrepeatable_step();

}  // namespace kcore
