#include "kcore/match/superinstructions.hpp"

#include <optional>

#include "kcore/match/clause.hpp"

namespace kcore {
namespace {

using Run = std::span<const Instruction>;

bool has(Run run, size_t position, Op op) { return position < run.size() && run[position].op == op; }

// Whether the run has an `op` at `position`, which looks at what the instruction at `source` gives.
bool uses(Run run, size_t position, Op op, size_t source) {
  return has(run, position, op) && run[position].from == run[source].to;
}

bool switches_on_first_item(Run run) {
  return uses(run, 1, Op::RequireSymbol, 0) && run[1].symbol == SymbolId::Sequence && uses(run, 2, Op::Field, 0) &&
         run[2].index == 0 && uses(run, 3, Op::SwitchSymbol, 2);
}

// Whether a step ends there, and the next may follow at once.
bool goes_on_at(Run run, size_t position) {
  return has(run, position, Op::Done) && !run[position].clause->needs_machine;
}

bool pops_stack(Run run) { return has(run, 0, Op::CopyField) && run[0].index == 1 && has(run, 1, Op::ReleaseSlot); }

bool copies_field(Run run) { return has(run, 0, Op::CopyField) && !pops_stack(run); }

bool builds_and_finishes(Run run) {
  return has(run, 0, Op::Build) && run[0].count == 2 && uses(run, 1, Op::SetSlot, 0) && goes_on_at(run, 2);
}

std::optional<Superinstruction> superinstruction_for(Run run) {
  using enum Superinstruction;
  switch (run[0].op) {
    case Op::LoadSlot:
      if (switches_on_first_item(run)) return SwitchOnTop;
      break;
    case Op::Field:
      if (switches_on_first_item(run)) return SwitchOnNext;
      if (uses(run, 1, Op::SwitchSymbol, 0)) return SwitchOnField;
      if (uses(run, 1, Op::RequireSort, 0)) return RequireFieldSort;
      break;
    case Op::Copy:
      if (copies_field(run.subspan(1))) return CopyAndField;
      break;
    case Op::CopyField:
      if (pops_stack(run)) return PopStack;
      if (copies_field(run.subspan(1))) return TwoFields;
      break;
    case Op::Build:
      if (run[0].count == 1) return BuildOne;
      if (builds_and_finishes(run)) return BuildAndFinish;
      if (run[0].count == 2) return BuildTwo;
      if (run[0].count == 3) return BuildThree;
      break;
    case Op::SetSlot:
      if (goes_on_at(run, 1)) return SetAndFinish;
      break;
    default: break;
  }
  return std::nullopt;
}

}  // namespace

void choose_handlers(std::span<Instruction> code) {
  for (size_t index = 0; index < code.size(); ++index) {
    const auto fused = superinstruction_for(code.subspan(index));
    code[index].handler = fused ? static_cast<uint8_t>(*fused) : static_cast<uint8_t>(code[index].op);
  }
}

}  // namespace kcore
