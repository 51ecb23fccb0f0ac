#pragma once

#include "kcore/search/partners.hpp"

namespace kcore {

// What a move can depend on: a whole slot, the member that acts, a collection's entry at one key, or the partners in
// it.
struct Part {
  static constexpr uint32_t kNoKey = UINT32_MAX;

  bool operator==(const Part&) const = default;
  // Where this is the same, so is the part.
  uint32_t number_at(const StateCodec& codec, const Cursor& cursor) const {
    if (key != kNoKey) return codec.member_with_key(slot, key, cursor);
    return partners != nullptr ? partners->number_at(codec, cursor) : cursor.number(slot);
  }

  SlotId slot;
  uint32_t key = kNoKey;
  Partners* partners = nullptr;
};

}  // namespace kcore
