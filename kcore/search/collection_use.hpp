// What rules ask of the collections in slots, and which of those a search should keep member by member.
#pragma once

#include <vector>

#include "kcore/lower/rule_set.hpp"

namespace kcore {

struct CollectionUse {
  size_t elements = 0;     // that the left side names
  bool is_closed = false;  // it allows no others
  // The variable for the others, if the rule neither looks at them nor changes them.
  const Pattern* frame = nullptr;

  bool only_adds() const { return frame != nullptr && elements == 0; }
  bool takes_one() const { return frame != nullptr && elements == 1; }
};

CollectionUse use_of_collection(const Rewrite& rule, const SlotRewrite& part);

// Whether the rule tries the members of this slot's collection in turn, instead of looking one up as <k> tells it to.
bool tries_each_member(const Layout& layout, const Rewrite& rule, const SlotRewrite& part);

enum class Split : uint8_t {
  No,
  Actors,   // its members take steps of their own: the instances of a level, or the processes of a model without <k>
  Entries,  // most rules use it by key, as they do a store
};

// By slot. The choice changes no result.
std::vector<Split> choose_splits(const Definition& definition, const RuleSet& rules);

}  // namespace kcore
