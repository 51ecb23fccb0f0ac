// A path is a block of a function in the making. At each test it goes the way that the waiting call would, and leaves
// the other way to an exit. This class is the state; the work is in the functions of the other files here.
#pragma once

#include "kcore/special/backend.hpp"
#include "kcore/special/functions/state.hpp"

namespace kcore::special::functions {

class Path {
 public:
  Path(Runtime& runtime, const WaitingFrame& frame, const State& start);

  // Adding a local may move the others.
  Local& operator[](LocalId id) { return state.locals[id]; }
  Activation& activation() { return state.activations.back(); }
  Code& code() const { return runtime.interpreter->code(); }

  LocalId constant(Word word);
  // For an address that a routine or a function is given.
  LocalId address(const void* pointer);
  // A new local, with one use.
  LocalId computed(Register reg, Local::Hold hold, LocalId lender = LocalId::None);
  LocalId field(LocalId parent, uint32_t position);
  LocalId use(LocalId id);
  void drop(LocalId id);

  // The word that the local has in the waiting call, if that can be told.
  std::optional<Word> example(LocalId id);
  void set_example(LocalId id, Word word) { examples_[id] = word; }

  void emit(const Operation& operation) { block.operations.push_back(operation); }
  Register emit_result(Operation operation);
  Register emit_constant(Word word, bool is_address = false);
  Register emit_address(const void* pointer) { return emit_constant(reinterpret_cast<Word>(pointer), true); }
  // For a routine that finds its terms in Runtime::operands.
  void emit_operands(std::span<const Register> operands);
  // The last operation of the block.
  void end_with(const Operation& operation);
  bool has_ended() const { return has_ended_; }
  // The register of a local, which is loaded or built if need be.
  Register load(LocalId id);
  // Likewise, and from now on it is only in that register: what it came from may change.
  void pin(LocalId id);

  // An exit that goes on from this state.
  LazyExit* exit_to(State next, size_t buckets = 0);
  // One that gives up all that is held, and returns 0.
  LazyExit* exit_for_failure();
  // Ends the block, so that the present instruction is compiled when it is reached.
  void wait_until_reached();

  // Paths never join, so a fork doubles all code after it. Those that are a matter of choice ask here first.
  bool may_fork(uint32_t cost = 1);

  Runtime& runtime;
  State state;
  Block block;

 private:
  const WaitingFrame& frame_;
  std::unordered_map<LocalId, Word> examples_;
  std::unordered_map<Word, Register> constants_;
  bool has_ended_ = false;
};

}  // namespace kcore::special::functions
