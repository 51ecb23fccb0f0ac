// New nodes, arithmetic, and calls that a block leaves to the interpreter.
#pragma once

#include "kcore/special/trace.hpp"

namespace kcore::special {

ValueId record_node(Trace& trace, SymbolId symbol, uint32_t size, ValueIds fields);
// In line for small integers, and otherwise a call.
ValueId record_arithmetic(Trace& trace, const Instruction& instruction, ValueId left, ValueId right);
// On constants it is folded. Throws AbortTrace if it fails or has an effect.
ValueId record_call(Trace& trace, const Instruction& instruction, std::span<const ValueId> operands);

// For a hook of the specialiser's own that may have no answer, which it says by giving kNoAnswer. The result is then
// no value.
ValueId record_partial_call(Trace& trace, const Instruction& instruction, std::span<const ValueId> operands);
// No collection holds it.
constexpr Word kNoAnswer = immediate(SymbolId::Hole, 1);
Instruction instruction_for(const Hook& hook);

}  // namespace kcore::special
