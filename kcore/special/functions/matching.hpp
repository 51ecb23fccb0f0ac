// The instructions that look at the subject. Those that choose give the label to go on at: null for the next
// instruction, or if they have ended the block.
#pragma once

#include "kcore/special/functions/path.hpp"

namespace kcore::special::functions {

const Label* compile_symbol_switch(Path& path, const Instruction& in, LocalId subject);
const Label* compile_word_switch(Path& path, const Instruction& in, LocalId subject);
bool is_of_sort(Path& path, LocalId subject, const SortMembers& members);

// These give a local with one use, which the subject lends; none if there is no such thing.
LocalId compile_find(Path& path, LocalId map, LocalId key);
LocalId compile_item(Path& path, const Instruction& in, LocalId list);
LocalId compile_next_key(Path& path, LocalId map, LocalId previous);
LocalId compile_as_term(Path& path, LocalId stack);

// Ends the block with a jump to the head of the loop that this NextKey begins.
void go_to_loop_head(Path& path, const Instruction& in);

}  // namespace kcore::special::functions
