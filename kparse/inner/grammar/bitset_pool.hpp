#pragma once

#include <boost/dynamic_bitset.hpp>
#include <cstdint>
#include <unordered_map>
#include <vector>

namespace kparse {

using Bitset = boost::dynamic_bitset<uint64_t>;

// None is the empty set.
enum class SetId : uint32_t { None = 0 };

constexpr uint64_t pair_key(uint32_t first, uint32_t second) { return uint64_t{first} << 32 | second; }

template <class Visit>
void for_each_bit(const Bitset& bits, Visit visit) {
  for (size_t bit = bits.find_first(); bit != Bitset::npos; bit = bits.find_next(bit)) {
    visit(static_cast<uint32_t>(bit));
  }
}

// Interns sets of one width. A parser meets the same few sets again and again, so it passes their ids around and
// remembers their unions and intersections. References to sets stay valid.
class BitsetPool {
 public:
  explicit BitsetPool(size_t width = 0) : width_(width) { intern(blank()); }
  BitsetPool(BitsetPool&&) = default;
  BitsetPool& operator=(BitsetPool&&) = default;

  Bitset blank() const { return Bitset(width_); }
  const Bitset& operator[](SetId id) const { return *sets_[static_cast<uint32_t>(id)]; }

  SetId intern(const Bitset& bits) {
    const auto [entry, added] = ids_.try_emplace(bits, static_cast<SetId>(sets_.size()));
    if (added) sets_.push_back(&entry->first);
    return entry->second;
  }

  SetId join(SetId left, SetId right) {
    if (left == right || right == SetId::None) return left;
    if (left == SetId::None) return right;
    const auto [entry, added] = joins_.try_emplace(key(left, right));
    if (added) entry->second = intern((*this)[left] | (*this)[right]);
    return entry->second;
  }

  SetId meet(SetId left, SetId right) {
    if (left == right) return left;
    const auto [entry, added] = meets_.try_emplace(key(left, right));
    if (added) entry->second = intern((*this)[left] & (*this)[right]);
    return entry->second;
  }

 private:
  static uint64_t key(SetId left, SetId right) {
    return pair_key(static_cast<uint32_t>(left), static_cast<uint32_t>(right));
  }

  size_t width_;
  std::unordered_map<Bitset, SetId> ids_;
  std::vector<const Bitset*> sets_;
  std::unordered_map<uint64_t, SetId> joins_;
  std::unordered_map<uint64_t, SetId> meets_;
};

}  // namespace kparse
