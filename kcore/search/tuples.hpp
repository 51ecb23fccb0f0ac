// Rows of small numbers, of which a search keeps millions. A number below 127 takes one byte.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

namespace kcore {

using Tuple = std::vector<uint32_t>;
using TupleView = std::span<const uint32_t>;

// Both are in order. A number that stands twice in `all` and once in `some` is left once.
Tuple without(TupleView all, TupleView some);

class TuplePool {
 public:
  // Handles stay below this.
  static constexpr uint32_t kMostHandles = 1U << 31;

  // Gives a handle. Throws an Error of the kind Limit if there are no more.
  uint32_t add(TupleView tuple);
  void read(uint32_t handle, Tuple& into) const;
  size_t bytes() const { return pages_.size() * kPageWords * sizeof(uint32_t); }

 private:
  friend class TupleIndex;
  static constexpr size_t kPageWords = 1 << 12;

  uint32_t add_packed(TupleView packed);
  const uint32_t* packed_at(uint32_t handle) const { return pages_[handle / kPageWords] + handle % kPageWords; }

  std::vector<std::vector<uint32_t>> blocks_;  // each of one page, or of several for a long tuple
  std::vector<uint32_t*> pages_;
  size_t used_words_ = 0;
  Tuple buffer_;
};

// Numbers distinct tuples in the order in which they come.
class TupleIndex {
 public:
  // The number of the equal tuple that came first, and whether that is this one.
  std::pair<uint32_t, bool> add(TupleView tuple);
  // The same for several, which stand one after another and end at these places. It waits for memory just once for
  // them all. The numbers last until the next call.
  TupleView add_all(TupleView tuples, TupleView ends);
  void read(uint32_t number, Tuple& into) const { pool_.read(handles_[number], into); }
  size_t size() const { return handles_.size(); }

 private:
  struct Packed {
    TupleView words;
    uint64_t hash;
  };

  uint32_t mask() const { return entries_.size() - 1; }
  std::pair<uint32_t, bool> add(const Packed& packed);
  void grow();

  TuplePool pool_;
  std::deque<uint32_t> handles_;
  // 0 is free. Otherwise the bits that can index this table hold a number plus one, and the others are of its hash.
  std::vector<uint32_t> entries_ = std::vector<uint32_t>(16);
  Tuple buffer_;
  std::vector<Packed> batch_;
  Tuple numbers_;
};

}  // namespace kcore
