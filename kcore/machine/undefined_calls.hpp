// The calls without a value that stay in terms; see RuleSet::undefined.
//
// Such a call may stand where the code trusts a term to be a number or a string, so each hook is checked for one among
// its operands. Code that matches collections has no such check, which is why a collection is never left undefined.
#pragma once

#include <deque>

#include "kcore/machine/machine.hpp"
#include "kcore/match/instruction.hpp"

namespace kcore {

class UndefinedCalls {
 public:
  UndefinedCalls(const Signature& signature, SymbolId mark) : signature_(signature), mark_(mark) {}

  bool may_stay() const { return mark_ != SymbolId::None; }
  bool has_left_any() const { return !latest_.empty(); }
  // The term that stands for the call. Throws the fault if it cannot stay.
  Term leave(UndefinedCall fault);
  // As operate(), but a call without a value stays if it can.
  Word operate(const Instruction& instruction, Word* operands, HookContext& context);
  // Why a call that stands in the term has no value, if it is among the latest.
  std::optional<UndefinedCall> find_in(const Term& term) const;

 private:
  bool can_stay(const Term& call) const;
  bool has_undefined_operand(const Instruction& instruction, const Word* operands) const;

  const Signature& signature_;
  SymbolId mark_;
  std::deque<UndefinedCall> latest_;
};

}  // namespace kcore
