// Collections with unknown parts. Such a Map, Set or bag of cells is the join of an ordinary one and of some opaque
// *frames*. No key stands in two of these parts, nor twice in the ordinary one, though keys may have variables.
// A List is a row of ordinary lists and frames.
#pragma once

#include "kcore/symbolic/terms/simplifier.hpp"

namespace kcore::symbolic {

constexpr bool is_about_collections(Operator top) { return top >= Operator::MapJoin && top <= Operator::BagJoin; }

// For the operands of what is commutative.
inline Terms in_order(const Term& one, const Term& other) {
  return compare(one, other) < 0 ? Terms{one, other} : Terms{other, one};
}

class Unordered {
 public:
  // The kind is Map, Set or Bag.
  Unordered(Simplifier& simplifier, PatternKind kind, const Term& collection);

  Term term() const;
  bool is_empty() const { return frames.empty() && !known.is_node(); }

  // The next three add their needs. A bag's value is a count, and a Set's is true.
  void add(const Term& key, const Term& value);
  void add_all(const Unordered& other);
  Term lookup(const Term& key) const;
  Term has(const Term& key) const;
  // These two give false, and change nothing, if the facts do not say which known entry has the key.
  bool remove(const Term& key);
  bool update(const Term& key, const Term& value);
  // These two take out an entry that is there, and give its value.
  Term take_known(const Term& key);
  Term take_from_frame(size_t index, const Term& key);
  Term frame_has(const Term& frame, const Term& key) const;

  Term known;
  Terms frames;

 private:
  Operator join() const;
  Term frame_lookup(const Term& frame, const Term& key) const;
  Term frame_without(const Term& frame, const Term& key) const;
  // The key that a frame leaves out of another, if it is of that kind.
  Term removed_by(const Term& frame) const;

  Simplifier* simplifier_;
  PatternKind kind_;
};

struct ListPart {
  bool operator==(const ListPart&) const = default;

  Term term;
  bool is_frame = false;  // else it is one item
};
std::vector<ListPart> parts_of_list(const Symbols& symbols, const Term& list);
Term list_of_parts(Symbols& symbols, std::span<const ListPart> parts);

// Some of the arguments are not values.
Term apply_to_collections(Simplifier& simplifier, Operator top, SymbolId symbol, Terms& arguments);
// No term if nothing simpler is known. Both are of one sort.
Term equal_collections(Simplifier& simplifier, const Term& left, const Term& right);

}  // namespace kcore::symbolic
