#pragma once

#include <unordered_map>
#include <vector>

#include "kcore/term/term.hpp"

namespace krun {

// Gives `combine(root, values)`, where the values are those of the terms in `below(root)`, found in the same way.
// The readings of an ambiguous text share their parts, so each term is visited once.
template <class Value, class Below, class Combine>
Value fold_shared(const kcore::Term& root, const Below& below, const Combine& combine) {
  std::unordered_map<kcore::Word, Value> known;
  std::vector<kcore::Term> pending = {root};
  while (!pending.empty()) {
    const kcore::Term term = pending.back();
    if (!known.contains(term.word())) {
      const std::vector<kcore::Term> parts = below(term);
      std::vector<Value> values;
      for (const kcore::Term& part : parts) {
        const auto found = known.find(part.word());
        found == known.end() ? pending.push_back(part) : values.push_back(found->second);
      }
      if (values.size() < parts.size()) continue;
      known.emplace(term.word(), combine(term, values));
    }
    pending.pop_back();
  }
  return known.at(root.word());
}

}  // namespace krun
