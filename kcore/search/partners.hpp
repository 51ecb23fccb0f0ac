// A rule such as a rendezvous names further members of a collection, and leaves the rest alone. Its moves depend only
// on the members that could be such *partners*, and most states have none.
#pragma once

#include <vector>

#include "kcore/search/codec.hpp"

namespace kcore {

class Partners {
 public:
  // With more, the same ones hardly meet again.
  static constexpr size_t kMostRemembered = 3;

  Partners(const Signature& signature, SlotId slot) : signature_(signature), slot_(slot) {}

  SlotId slot() const { return slot_; }
  // It must outlive this.
  void add_element(const Pattern& element) { elements_.push_back(&element); }
  // The members beside the actor that one of the elements may match. They last until the next call.
  TupleView among(const StateCodec& codec, const Cursor& cursor);
  // The same for equal partners, unless they are too many.
  uint32_t number_at(const StateCodec& codec, const Cursor& cursor);

 private:
  enum class Fit : uint8_t { Unknown, No, Maybe };

  bool may_fit(const Term& member) const;

  const Signature& signature_;
  SlotId slot_;
  std::vector<const Pattern*> elements_;
  std::vector<Fit> fits_;  // by member
  Tuple found_;
  TupleIndex numbers_;
};

}  // namespace kcore
