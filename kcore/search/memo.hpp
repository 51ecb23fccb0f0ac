// The moves of a group of rules, remembered by the parts that it read.
//
// What a group reads next depends only on what it has read so far. So the memo is a trie: each node asks for one part,
// and has a branch for each number that it has found there.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "kcore/search/part.hpp"

namespace kcore {

class MoveMemo {
 public:
  // The root of a trie.
  struct Question {
    uint32_t group;
    uint32_t thread = 0;
  };
  struct Answer {
    TupleView moves;  // they last until the memo changes
    bool depends_on_actor;
  };

  std::optional<Answer> find(Question question, const StateCodec& codec, const Cursor& cursor);
  void add(Question question, const StateCodec& codec, const Cursor& cursor, std::vector<Part> reads, TupleView moves);
  size_t bytes() const {
    return entries_.size() * sizeof(Entry) + nodes_.size() * sizeof(Node) + answers_.size() * sizeof(uint32_t);
  }

 private:
  // A link is the index of a node, or this bit and a place in `answers_`.
  static constexpr uint32_t kAnswer = 1U << 31;
  static constexpr uint32_t kFree = UINT32_MAX;
  // In place of a node, this bit and the number of a group.
  static constexpr uint32_t kRoot = kAnswer;

  struct Entry {
    uint32_t node = 0;
    uint32_t number = 0;
    uint32_t link = kFree;
  };
  struct Node {
    Part asks;
    // The branch that was taken last. Many parts hardly ever change.
    uint32_t last_number = 0;
    uint32_t last_link = kFree;
  };

  // Of that branch, or of the free entry that it would take.
  size_t place_of(uint32_t node, uint32_t number) const;
  void add_branch(Entry entry);

  std::vector<Entry> entries_{64};
  size_t used_ = 0;
  std::vector<Node> nodes_;
  Tuple answers_{0};  // each is a length and a row of moves; the first has none
};

}  // namespace kcore
