// A block as x86-64 code. Each action has a short common case in line, and calls a routine for the rest.
#pragma once

#include <deque>
#include <functional>

#include "kcore/special/x86/registers.hpp"

namespace kcore::special::x86 {

// The state of one block's translation. The functions below it each write a kind of action.
class Writer {
 public:
  // A jump that ends at this offset goes to an exit that has no block yet.
  struct OpenJump {
    Exit* exit;
    size_t end;
  };

  // `routine_caller` is code that calls the routine in rax on rdx and rcx, and changes only the scratch registers.
  Writer(Assembler& out, const Block& block, const Exit& entry, size_t slot_count, const void* routine_caller);
  void write_block();

  // Code for after the block, which goes on at `resume` if that is given.
  Label rarely(std::function<void()> write, const Label& resume = {});
  // Writes a jump, a conditional jump or a call to the exit.
  void go_to(Exit& exit, asmjit::InstId jump);
  // The same, and it tells a lazy exit where the registers are.
  void leave(const Operation& operation, asmjit::InstId jump);
  // A rare path that leaves so.
  Label way_out(const Operation& operation);
  // The result is in rax.
  void call(Routine routine, const Operand& first, const Operand& second);
  Mem location(Location index) const;
  bool is_in_function() const { return entry_.kind == Exit::Kind::Lazy; }

  Assembler& out;
  Registers registers;
  std::vector<OpenJump> open_jumps;

 private:
  void write(const Operation& operation);
  void run_routine(const Operation& operation);

  const Block& block_;
  const Exit& entry_;
  size_t slot_count_;
  const void* routine_caller_;
  Label start_;
  std::deque<std::function<void()>> rare_paths_;
};

// Leaves the symbol of a term in eax.
void write_symbol_of(Assembler& out, const Gp& term);
void write_guard(Writer& writer, const Operation& operation);
void write_arithmetic(Writer& writer, const Operation& operation);
// It changes rax.
void write_defer(Assembler& out, const Gp& node, const Label& no_room);
// Making, counting and freeing nodes.
void write_node_action(Writer& writer, const Operation& operation);
void write_table_action(Writer& writer, const Operation& operation);
// Calls, returns, and the other actions that only functions have.
void write_control(Writer& writer, const Operation& operation);

}  // namespace kcore::special::x86
