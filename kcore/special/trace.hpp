// A block in the making. Whatever it is asked about a value, it answers from the run at hand, and adds the guard that
// makes the answer hold in later runs. It changes nothing in the machine, so it can be thrown away at any point.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <unordered_map>

#include "kcore/special/anchor.hpp"
#include "kcore/special/snapshot.hpp"
#include "kcore/term/record.hpp"

namespace kcore::special {

// This step is left to the plain machine.
struct Opaque {};

class Trace {
 public:
  // Goes on from an exit that has just been taken.
  Trace(Runtime& runtime, const Exit& from);

  // Steps; trace.cpp.
  std::vector<ValueId>& slots() { return slots_; }
  uint32_t steps() const { return time_ - 1; }
  uint32_t steps_from_anchor() const { return inherited_steps_ + steps(); }
  size_t size() const { return std::max<size_t>(block_->values.size(), block_->end_register); }
  int control_depth() const;
  void end_step();

  // Values; trace.cpp.
  const Value& operator[](ValueId id) const { return block_->values[id]; }
  const Term& example(ValueId id) const { return block_->values[id].example; }
  bool is_constant(ValueId id) const { return (*this)[id].constant_since != kNever; }
  ValueId constant(Term term);
  ValueId node(SymbolId symbol, uint32_t size, ValueIds fields);
  // Its symbol must have been asked for.
  ValueId field(ValueId id, uint32_t index);
  // A subterm of the program becomes a constant here.
  SymbolId symbol(ValueId id);
  SortId sort(ValueId id);
  // Makes a constant of it.
  Word word(ValueId id);
  // Whether it is this word. If so it becomes a constant.
  bool is(ValueId id, Word wanted);
  bool equal(ValueId left, ValueId right);
  ValueId arithmetic(const Instruction& instruction, ValueId left, ValueId right);
  // Leaves the work to the interpreter.
  ValueId call(const Instruction& instruction, std::span<const ValueId> operands);

  // Collections; collections.cpp. Those that can fail give no value.
  ValueId push_all(ValueId computation, ValueId stack);
  ValueId from_stack(ValueId stack);
  ValueId item(ValueId list, uint32_t index, bool from_back);
  ValueId drop_first(ValueId list);
  ValueId find(ValueId map, ValueId key);
  ValueId next_key(ValueId map, ValueId previous);
  // With no value, removes the key.
  ValueId update(ValueId map, ValueId key, ValueId value);

  // A hooked function; builtins.cpp.
  ValueId builtin(const Instruction& instruction, std::span<const ValueId> operands);

  // Ends the block with a jump to the anchor, whose outline <k> has now; commit.cpp. Before a step has been
  // taken it can only hand back to the plain machine: any other target is Opaque.
  std::unique_ptr<Block> finish(Anchor& target, SlotId k);

 private:
  // An entry of a table, or with no value its absence.
  struct Entry {
    ValueId table;
    ValueId key;
    ValueId value;
  };
  // An update of a large table in the run at hand. Making it would turn the real one into a trie.
  struct Change {
    Term key;
    Term value;
    uint32_t previous;
  };

  Value& at(ValueId id) { return block_->values[id]; }
  ValueId add(Value value);
  ValueId computed(Register reg, Term term);
  ValueId inherit(ExitState& state, ValueId old, std::unordered_map<ValueId, ValueId>& known);
  ValueId rebuilt(SymbolId symbol, uint32_t size, const ValueIds& fields) const;
  bool knows_symbol(ValueId id) const { return (*this)[id].symbol_since != kNever; }
  bool may_be_node(ValueId id) const { return !knows_symbol(id) || example(id).is_node(); }
  Shape shape(ValueId record);
  bool compare(Op op, ValueId left, ValueId right);

  Register emit(Operation operation, bool has_result = false);
  Register emit_constant(Word word);
  Exit* exit_here(Exit::Kind kind = Exit::Kind::Guard);
  void require(Action action, Register a, Register b, Word word = 0);
  Register borrowed(ValueId id);
  Register owned(ValueId id);
  Register build(ValueId id);

  ValueId divide_naturals(const Instruction& instruction, ValueId left, ValueId right);
  ValueId rearrange_records(const Instruction& instruction, std::span<const ValueId> operands);

  ValueId size_of(const Instruction& instruction, ValueId collection);
  ValueId find_in_table(ValueId table, ValueId key);
  ValueId update_record(ValueId record, ValueId key, ValueId value, const Term& result);
  ValueId call_or_nothing(const Instruction& instruction, std::initializer_list<ValueId> operands);
  void copy_updated_map(ValueId update);
  bool can_update_in_place(Location slot) const;
  void update_in_place(Location slot);
  bool reaches(std::vector<ValueId> roots, ValueId wanted) const;

  void take_arguments(ValueId id, const Word*& next, std::vector<ValueId>& arguments);
  void mark_wanted(ValueId id, std::set<ValueId>& wanted) const;
  void plan_release(ValueId id, const std::set<ValueId>& wanted, std::vector<ValueId>& opened);
  void remove_dead_operations();

  Runtime& runtime_;
  const Signature& signature_;
  std::unique_ptr<Block> block_;
  Time time_ = 1;
  uint32_t inherited_steps_ = 0;
  uint32_t failures_ = 0;
  Snapshot before_step_;
  std::vector<ValueId> slots_;
  std::vector<ValueId> stored_;
  bool may_have_deferred_ = false;
  std::unordered_map<Word, ValueId> constants_;
  std::unordered_map<Word, Register> constant_registers_;
  std::set<std::tuple<Action, Register, Register>> comparisons_;
  std::vector<Entry> entries_;
  std::vector<Change> changes_{1};
  // While the slots are written: the references that the old contents leave behind.
  std::multiset<ValueId> spare_references_;
};

}  // namespace kcore::special
