// Appends operations to the block that is being recorded. It adds no values, so references to them stay good.
#pragma once

#include <set>
#include <tuple>

#include "kcore/special/block.hpp"
#include "kcore/special/value_graph.hpp"

namespace kcore::special {

// This step is left to the plain machine.
struct AbortTrace {};

class BlockBuilder {
 public:
  // `from` is the exit at which the block will start.
  BlockBuilder(Block& block, ValueGraph& values, const Exit& from);

  Time time() const { return before_step_.time; }
  // Guards that fail from now on go back to this state.
  void begin_step(uint32_t steps_from_anchor, ValueIds slots, ValueIds stored);

  void emit(const Operation& operation) { block_.operations.push_back(operation); }
  // Gives the operation a new register for its result.
  Register emit_result(Operation operation);
  Register emit_constant(Word word);
  // Gives the operation a side exit. A comparison that has been made already is left out.
  void emit_guard(Operation guard, Exit::Kind kind = Exit::Kind::Side);
  // For an operation that has a result, unless it leaves.
  Register emit_guarded_result(Operation operation);
  Register emit_call(const Instruction& callee, std::span<const ValueId> operands);
  // The routine borrows the first operand and the last. It may give a reference, or 0 to leave.
  Register emit_routine(Routine routine, std::span<const ValueId> operands, Word third = 0);
  // The function borrows the operands.
  Register emit_invoke(LazyExit& function, std::span<const ValueId> operands);

  // A register with the value, which is loaded or built if need be. It holds no reference.
  Register emit_borrowed(ValueId id);
  // The same, with a reference that the caller must hand on.
  Register emit_owned(ValueId id);
  // An Update becomes a copy of its map with the change made. Other values stay as they are.
  void emit_copy_if_update(ValueId id);

  // Whether something waits to be released when the slots are written.
  bool may_have_deferred;
  // While the slots are written: the references that their old contents leave behind, which emit_owned uses first.
  std::multiset<ValueId> spare_references;

 private:
  Exit* add_exit(Exit::Kind kind);
  Register emit_deferred(Register result, WordForm form = WordForm::AnyTerm);
  Register emit_build(ValueId id);

  Block& block_;
  ValueGraph& values_;
  uint32_t failures_;
  Snapshot before_step_{.time = 0};
  std::unordered_map<Word, Register> constant_registers_;
  std::set<std::tuple<Action, Register, Register>> comparisons_;
};

}  // namespace kcore::special
