// A tuple is packed as its numbers plus one, seven bits to a byte, so that no byte is zero. Zeros then end it, and fill
// its last word.
#include "kcore/search/tuples.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <iterator>

#include "kcore/model/diagnostic.hpp"

namespace kcore {
namespace {

constexpr uint32_t kMoreBytes = 0x80;
constexpr size_t kMostBytesOfANumber = 5;
constexpr size_t kRun = 8;

[[noreturn]] void refuse_more() { throw Error({}, "the search has too many states", Error::Kind::Limit); }

bool is_last_word(const uint32_t& word) { return reinterpret_cast<const uint8_t*>(&word)[sizeof(word) - 1] == 0; }

uint64_t hash_of_packed(const uint32_t* word) {
  uint64_t hash = 0;
  do {
    hash = (hash ^ hash >> 29 ^ *word) * 0x9E3779B97F4A7C15;
  } while (!is_last_word(*word++));
  hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93;
  return hash ^ hash >> 32;
}

// It stops at the first difference, so it never reads past the end of a shorter one.
bool is_packed_as(TupleView packed, const uint32_t* other) {
  return std::mismatch(packed.begin(), packed.end(), other).first == packed.end();
}

uint32_t tag_of(uint64_t hash, uint32_t mask) { return static_cast<uint32_t>(hash >> 32) & ~mask; }

void make_room(Tuple& buffer, size_t numbers, size_t tuples) {
  const size_t most_words = numbers * kMostBytesOfANumber / sizeof(uint32_t) + 2 * tuples;
  if (buffer.size() < most_words) buffer.resize(most_words);
}

bool are_small(const uint32_t* numbers) {
  uint32_t large = 0;
  for (size_t index = 0; index < kRun; ++index) large |= numbers[index] >= kMoreBytes - 1 ? 1 : 0;
  return large == 0;
}

TupleView pack(TupleView tuple, uint32_t* room) {
  auto* const first = reinterpret_cast<uint8_t*>(room);
  uint8_t* next = first;
  for (size_t at = 0; at < tuple.size();) {
    // Most numbers are small, and a fixed count of them compiles to a few vector instructions.
    if (at + kRun <= tuple.size() && are_small(&tuple[at])) {
      std::array<uint8_t, kRun> bytes{};
      for (size_t index = 0; index < kRun; ++index) bytes[index] = static_cast<uint8_t>(tuple[at + index] + 1);
      next = std::copy(bytes.begin(), bytes.end(), next);
      at += kRun;
      continue;
    }
    for (const size_t end = std::min(at + kRun, tuple.size()); at < end; ++at) {
      uint64_t rest = uint64_t{tuple[at]} + 1;
      for (; rest >= kMoreBytes; rest >>= 7) *next++ = static_cast<uint8_t>(rest | kMoreBytes);
      *next++ = static_cast<uint8_t>(rest);
    }
  }
  std::memset(next, 0, sizeof(uint32_t));
  return {room, static_cast<size_t>(next - first) / sizeof(uint32_t) + 1};
}

}  // namespace

Tuple without(TupleView all, TupleView some) {
  Tuple rest;
  rest.reserve(all.size());
  std::set_difference(all.begin(), all.end(), some.begin(), some.end(), std::back_inserter(rest));
  return rest;
}

uint32_t TuplePool::add(TupleView tuple) {
  make_room(buffer_, tuple.size(), 1);
  return add_packed(pack(tuple, buffer_.data()));
}

uint32_t TuplePool::add_packed(TupleView packed) {
  if (used_words_ + packed.size() > pages_.size() * kPageWords) {
    const size_t pages = (packed.size() + kPageWords - 1) / kPageWords;
    if ((pages_.size() + pages) * kPageWords >= kMostHandles) refuse_more();
    uint32_t* const block = blocks_.emplace_back(pages * kPageWords).data();
    used_words_ = pages_.size() * kPageWords;
    for (size_t page = 0; page < pages; ++page) pages_.push_back(block + page * kPageWords);
  }
  std::copy(packed.begin(), packed.end(), pages_[used_words_ / kPageWords] + used_words_ % kPageWords);
  used_words_ += packed.size();
  return static_cast<uint32_t>(used_words_ - packed.size());
}

void TuplePool::read(uint32_t handle, Tuple& into) const {
  into.clear();
  for (const auto* next = reinterpret_cast<const uint8_t*>(packed_at(handle)); *next != 0; ++next) {
    uint64_t number = *next % kMoreBytes;
    for (unsigned shift = 7; *next >= kMoreBytes; shift += 7) number |= uint64_t{*++next % kMoreBytes} << shift;
    into.push_back(static_cast<uint32_t>(number - 1));
  }
}

std::pair<uint32_t, bool> TupleIndex::add(TupleView tuple) {
  make_room(buffer_, tuple.size(), 1);
  return add(Packed{pack(tuple, buffer_.data()), hash_of_packed(buffer_.data())});
}

TupleView TupleIndex::add_all(TupleView tuples, TupleView ends) {
  make_room(buffer_, tuples.size(), ends.size());
  batch_.clear();
  uint32_t* room = buffer_.data();
  uint32_t begin = 0;
  for (const uint32_t end : ends) {
    const TupleView words = pack(tuples.subspan(begin, end - begin), room);
    batch_.push_back({words});
    room += words.size();
    begin = end;
  }
  for (Packed& packed : batch_) {
    packed.hash = hash_of_packed(packed.words.data());
    __builtin_prefetch(&entries_[packed.hash & mask()]);
  }
  for (const Packed& packed : batch_) {
    const uint32_t entry = entries_[packed.hash & mask()];
    if (entry != 0 && (entry & ~mask()) == tag_of(packed.hash, mask()))
      __builtin_prefetch(pool_.packed_at(handles_[(entry & mask()) - 1]));
  }
  numbers_.clear();
  for (const Packed& packed : batch_) numbers_.push_back(add(packed).first);
  return numbers_;
}

std::pair<uint32_t, bool> TupleIndex::add(const Packed& packed) {
  if (handles_.size() >= entries_.size() / 4 * 3) grow();
  const uint32_t tag = tag_of(packed.hash, mask());
  for (uint64_t place = packed.hash;; ++place) {
    uint32_t& entry = entries_[place & mask()];
    if (entry == 0) {
      handles_.push_back(pool_.add_packed(packed.words));
      entry = tag | static_cast<uint32_t>(handles_.size());
      return {(entry & mask()) - 1, true};
    }
    const uint32_t number = (entry & mask()) - 1;
    if ((entry & ~mask()) == tag && is_packed_as(packed.words, pool_.packed_at(handles_[number])))
      return {number, false};
  }
}

void TupleIndex::grow() {
  if (entries_.size() >= TuplePool::kMostHandles) refuse_more();
  std::vector<uint32_t> larger(2 * entries_.size());
  const auto mask = static_cast<uint32_t>(larger.size() - 1);
  uint32_t count = 0;
  for (const uint32_t handle : handles_) {
    const uint64_t hash = hash_of_packed(pool_.packed_at(handle));
    uint64_t place = hash;
    while (larger[place & mask] != 0) ++place;
    larger[place & mask] = tag_of(hash, mask) | ++count;
  }
  entries_ = std::move(larger);
}

}  // namespace kcore
