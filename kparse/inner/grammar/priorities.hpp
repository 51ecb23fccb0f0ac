// Turns priorities and associativity into the phrases that each slot forbids.
#pragma once

#include <span>
#include <string_view>

#include "kparse/inner/grammar/grammar.hpp"

namespace kparse {

void apply_priorities(Grammar& grammar, std::span<const kcore::ModuleId> modules);

// Leaves one way to read each list and collection, which keeps long ones linear.
void restrict_lists(Grammar& grammar);

// For a grammar that ignores sorts. Lists and collections keep theirs, or nearly any text would parse as one.
void keep_sorts_of_lists(Grammar& grammar);

inline bool is_collection_hook(std::string_view hook) {
  return hook.starts_with("MAP.") || hook.starts_with("SET.") || hook.starts_with("LIST.");
}

}  // namespace kparse
