// Nearly every step runs the same few instructions in the same order. The plain machine runs each such run as one
// superinstruction, which keeps the value that they pass along in a register of the processor. The instructions
// themselves stay as they are, so that other readers of the code need not know, and code can be entered anywhere.
#pragma once

#include <span>

#include "kcore/match/instruction.hpp"

namespace kcore {

// Values of Instruction::handler, after those of Op.
enum class Superinstruction : uint8_t {
  SwitchOnTop = static_cast<uint8_t>(Op::TailCall) + 1,  // LoadSlot, and on the first item of that stack SwitchSymbol
  SwitchOnNext,                                          // the same for a stack that is a Field
  SwitchOnField,                                         // Field, SwitchSymbol
  RequireFieldSort,                                      // Field, RequireSort
  CopyAndField,                                          // Copy, CopyField
  TwoFields,                                             // CopyField twice
  PopStack,                                              // CopyField of a second argument, ReleaseSlot
  BuildOne,                                              // Build, with that many operands
  BuildTwo,
  BuildThree,
  BuildAndFinish,  // Build with two operands, SetSlot, Done
  SetAndFinish     // SetSlot, Done
};

void choose_handlers(std::span<Instruction> code);

}  // namespace kcore
