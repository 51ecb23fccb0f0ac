#include "kcore/machine/operations.hpp"

#include "kcore/machine/machine.hpp"
#include "kcore/match/clause.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {
namespace {

[[noreturn]] void fail(const Instruction& instruction, Term call, std::string reason) {
  UndefinedCall fault;
  fault.call = std::move(call);
  fault.reason = std::move(reason);
  if (instruction.clause) fault.caller = instruction.clause->span;
  throw UndefinedCall(std::move(fault));
}

Term call_hook(const Instruction& instruction, std::span<Term> operands, HookContext& context) {
  if (const Shortcut shortcut = instruction.hook->shortcut) {
    if (const Word result = shortcut(operands.front().word(), operands.back().word())) return Term::adopt(result);
  }
  context.symbol = instruction.symbol;
  context.hook = instruction.hook;
  try {
    return instruction.hook->function(context, operands.data());
  } catch (OutsideDomain& outside) {
    Term call = instruction.symbol == SymbolId::None ? operands[0] : Term::apply(instruction.symbol, operands);
    fail(instruction, std::move(call), std::move(outside.reason));
  }
}

Term insert(const Instruction& instruction, std::span<Term> operands) {
  const size_t size = map_size(operands[0]);
  Term map = map_put(std::move(operands[0]), operands[1], std::move(operands[2]));
  if (map_size(map) == size) fail(instruction, operands[1], "a key is added to a map that has it already");
  return map;
}

Term compute(const Instruction& instruction, std::span<Term> operands, HookContext& context) {
  switch (instruction.op) {
    case Op::Build: return Term::apply(instruction.symbol, operands);
    case Op::Equal: return Term::boolean(operands[0] == operands[1]);
    case Op::Not: return Term::boolean(!operands[0].is_true());
    case Op::PushAll: return push_computation(std::move(operands[0]), std::move(operands[1]));
    case Op::FromStack: return from_stack(std::move(operands[0]));
    case Op::Has: return Term::boolean(map_find(operands[1], operands[0]) != nullptr);
    case Op::Put: return map_put(std::move(operands[0]), std::move(operands[1]), std::move(operands[2]));
    case Op::Insert: return insert(instruction, operands);
    case Op::Remove: return map_remove(std::move(operands[0]), operands[1]);
    case Op::PushFront: return list_push_front(std::move(operands[0]), std::move(operands[1]));
    case Op::DropFirst: return list_drop(std::move(operands[0]), 1, 0);
    case Op::Lookup:
      if (const Term* value = map_find(operands[0], operands[1])) return *value;
      break;
    case Op::Hook: break;
    default:
      if (operands[0].is_small() && operands[1].is_small()) {
        const Word result = small_arithmetic(instruction.op, operands[0].word(), operands[1].word());
        if (result) return Term::adopt(result);
      }
  }
  return call_hook(instruction, operands, context);
}

}  // namespace

Word item_of(const Term& list, const Instruction& load) {
  const size_t size = list_size(list);
  return load.index < size ? list_at(list, load.op == Op::Item ? load.index : size - 1 - load.index).word() : 0;
}

Word operate(const Instruction& instruction, Word* operands, HookContext& context) {
  struct UsedUp {
    std::span<Term> terms;
    ~UsedUp() { std::destroy(terms.begin(), terms.end()); }
  } const used{{reinterpret_cast<Term*>(operands), instruction.count}};
  return compute(instruction, used.terms, context).detach();
}

}  // namespace kcore
