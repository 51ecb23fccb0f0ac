#include "kcore/machine/undefined_calls.hpp"

#include <algorithm>

#include "kcore/machine/operations.hpp"
#include "kcore/match/clause.hpp"
#include "kcore/term/transform.hpp"

namespace kcore {
namespace {

constexpr size_t kFaultsKept = 200;

}  // namespace

bool UndefinedCalls::can_stay(const Term& call) const {
  const Symbol& function = signature_[call.symbol()];
  return may_stay() && function.kind == SymbolKind::Function && !is_collection(function.sort);
}

Term UndefinedCalls::leave(UndefinedCall fault) {
  if (!can_stay(fault.call)) throw UndefinedCall(std::move(fault));
  if (latest_.size() == kFaultsKept) latest_.pop_front();
  return Term::apply(mark_, {latest_.emplace_back(std::move(fault)).call});
}

bool UndefinedCalls::has_undefined_operand(const Instruction& instruction, const Word* operands) const {
  if (!has_left_any() || instruction.hook == nullptr || instruction.symbol == SymbolId::None) return false;
  const std::vector<SortId>& sorts = signature_[instruction.symbol].arguments;
  for (size_t index = 0; index < sorts.size(); ++index) {
    const bool takes_any_term = sorts[index] == SortId::K || sorts[index] == SortId::KItem;
    if (!takes_any_term && view(operands[index]).is(mark_)) return true;
  }
  return false;
}

Word UndefinedCalls::operate(const Instruction& instruction, Word* operands, HookContext& context) {
  if (has_undefined_operand(instruction, operands)) {
    UndefinedCall fault;
    fault.call = Term::apply(instruction.symbol, std::span(reinterpret_cast<Term*>(operands), instruction.count));
    fault.reason = "an argument has no value";
    if (instruction.clause) fault.caller = instruction.clause->span;
    if (!can_stay(fault.call)) throw UndefinedCall(std::move(fault));
    return Term::apply(mark_, {fault.call}).detach();
  }
  try {
    return kcore::operate(instruction, operands, context);
  } catch (UndefinedCall& fault) {
    return leave(std::move(fault)).detach();
  }
}

std::optional<UndefinedCall> UndefinedCalls::find_in(const Term& term) const {
  auto found = latest_.end();
  if (!has_left_any()) return std::nullopt;
  for_each_subterm(term, [&](const Term& part) {
    if (found == latest_.end() && part.is(mark_)) found = std::ranges::find(latest_, part[0], &UndefinedCall::call);
    return found == latest_.end();
  });
  return found == latest_.end() ? std::nullopt : std::optional(*found);
}

}  // namespace kcore
