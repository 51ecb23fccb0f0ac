// A block as --print-blocks shows it.
#pragma once

#include <functional>
#include <string>

#include "kcore/match/code.hpp"
#include "kcore/special/block.hpp"

namespace kcore::special {

using TermText = std::function<std::string(const Term&)>;

// `from` is the exit at which it starts. `top` is the computation there, or no term. Each line ends with a newline.
std::string block_text(const Code& code, size_t slot_count, const TermText& term_text, const Block& block,
                       const Exit& from, const Term& top);

// Likewise for a block of a function.
std::string function_block_text(const Code& code, size_t slot_count, const TermText& term_text, const Block& block,
                                const Function& function, const Exit& from);

}  // namespace kcore::special
