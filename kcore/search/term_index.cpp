#include "kcore/search/term_index.hpp"

#include "kcore/model/diagnostic.hpp"

namespace kcore {

std::pair<uint32_t, bool> TermIndex::add(Term term) {
  if (4 * terms_.size() >= 3 * entries_.size()) grow();
  const uint32_t hash = hash_of(term);
  for (size_t place = hash;; ++place) {
    Entry& entry = entries_[place & (entries_.size() - 1)];
    if (entry.number == kFree) {
      terms_.push_back(std::move(term));
      entry = {hash, static_cast<uint32_t>(terms_.size() - 1)};
      return {entry.number, true};
    }
    if (entry.hash == hash && terms_[entry.number] == term) return {entry.number, false};
  }
}

void TermIndex::grow() {
  if (entries_.size() > Node::kHashBits) throw Error({}, "the search has too many states", Error::Kind::Limit);
  std::vector<Entry> larger(2 * entries_.size());
  for (const Entry& entry : entries_) {
    if (entry.number == kFree) continue;
    size_t place = entry.hash;
    while (larger[place & (larger.size() - 1)].number != kFree) ++place;
    larger[place & (larger.size() - 1)] = entry;
  }
  entries_ = std::move(larger);
}

}  // namespace kcore
