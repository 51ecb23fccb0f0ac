// An anchor is a place in the program at which blocks begin and end. It is known by the outline of the top of <k>:
// symbols, with the program's own subterms as they are and holes for all else. So a loop that a rule rebuilds each
// round is still one place. A block gets the holes as arguments, and <k> holds only what lies below.
#pragma once

#include <boost/container/static_vector.hpp>
#include <boost/functional/hash.hpp>

#include "kcore/special/runtime.hpp"

namespace kcore::special {

struct Outline {
  static constexpr Word kHole = 0;
  static constexpr Word application(SymbolId symbol, uint32_t arity) {
    return Word{index_of(symbol)} << 32 | arity << 1 | 1;
  }
  static constexpr bool is_application(Word part) { return part & 1; }
  static constexpr uint32_t arity(Word part) { return static_cast<uint32_t>(part) >> 1; }

  // In prefix order: holes, applications and the words of constants. The last is the hole for the rest of <k>.
  boost::container::static_vector<Word, kMaxArguments> parts{kHole};
  bool names_a_place = false;  // it holds a subterm of the program
  bool is_in_program = false;  // likewise, or its top is one

  bool operator==(const Outline& other) const { return parts == other.parts; }
  size_t hash() const { return boost::hash_range(parts.begin(), parts.end()); }
};

Outline outline_of(const Signature& signature, const Term& stack);

struct Anchor {
  // `k` is no slot for a definition without <k>, whose only outline is a hole.
  Anchor(const Outline& outline, size_t slot_count, SlotId k);
  Anchor(const Anchor&) = delete;
  Anchor& operator=(const Anchor&) = delete;

  // Takes the outline off <k>, and fills the arguments.
  void enter(Runtime& runtime, SlotId k) const;

  Outline outline;
  Block start;  // no code: its one snapshot puts the outline back
  Exit entry;
  bool is_loop_header = false;  // other blocks end when they come here
  uint32_t cuts = 0;            // how many blocks in a row were cut off for their length, on the way here
  uint32_t number = 0;          // for printing
  uint32_t blocks = 0;          // in its tree
};

}  // namespace kcore::special
