#pragma once

#include "kcore/match/code.hpp"

namespace kcore {

// The root of a function's decision tree. Its branches are compiled when they are first taken.
std::vector<Instruction> compile_tree(Code& code, const Function& function);

}  // namespace kcore
