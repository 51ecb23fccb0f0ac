// The plain machine's inner loop. Calls use a stack of its own, so functions may recurse as deep as its limit says.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "kcore/machine/undefined_calls.hpp"
#include "kcore/match/code.hpp"

namespace kcore {

// Thrown under Interpreter::Purely by code that has an effect or reads the configuration.
struct Impure : std::exception {};

// Steps that follow one another with no word to the machine in between.
struct Batch {
  const Function* rewrites = nullptr;
  uint64_t further = 0;  // how many more times a step that is Done may go straight on to the next
};

// Runs the functions that the interpreter has found hot.
class CompiledCode {
 public:
  virtual ~CompiledCode() = default;
  // Uses up the arguments, and throws what the interpreter would. If it has no code, it does nothing and gives 0.
  virtual Word call(const Function& function, const Word* arguments, const Clause* caller, size_t depth) = 0;
};

// Fills slots only when code reads them, and so learns what a step depends on.
class SlotSource {
 public:
  virtual ~SlotSource() = default;
  // It leaves the slot empty if there is no such cell at present.
  virtual void fill(SlotId slot) = 0;
};

class Interpreter {
 public:
  // `slots` must stay where they are.
  Interpreter(Code& code, HookContext& context, Term* slots, uint64_t max_calls)
      : code_(code),
        context_(context),
        slots_(slots),
        max_calls_(max_calls),
        undefined_(code.signature(), code.options().macros ? SymbolId::None : code.rules().undefined) {}

  // Runs a Step or Enumerate function from `next` on, and gives the instruction that the caller must attend to: Done,
  // NoMatch, Yield, Refill, or a Consider whose priority is worse than `worst_priority`. The code writes to `written`.
  const Instruction& run(const Instruction* next, Term* written, int worst_priority, Batch& batch);
  // Lends a query its subject.
  void set_subject(const Term& subject);

  // These move from their arguments.
  Term call(const Function& function, std::span<Term> arguments);
  Term apply(const Instruction& operation, std::span<Term> arguments);
  // Runs the functions and `anywhere` rules in a term. Subterms that stay the same keep their nodes.
  Term evaluate(const Term& term);

  // While one exists, nothing that is called can have an effect.
  class Purely {
   public:
    explicit Purely(Interpreter& interpreter)
        : interpreter_(interpreter), before_(std::exchange(interpreter.is_pure_, true)) {}
    Purely(const Purely&) = delete;
    Purely& operator=(const Purely&) = delete;
    ~Purely() { interpreter_.is_pure_ = before_; }

   private:
    Interpreter& interpreter_;
    bool before_;
  };

  // While one exists, an entry into the interpreter that makes more calls ends with an Error of the kind Limit.
  class CallLimit {
   public:
    CallLimit(Interpreter& interpreter, uint64_t most)
        : interpreter_(interpreter),
          before_(std::exchange(interpreter.max_calls_, std::min(most, interpreter.max_calls_))) {}
    CallLimit(const CallLimit&) = delete;
    CallLimit& operator=(const CallLimit&) = delete;
    ~CallLimit() { interpreter_.max_calls_ = before_; }

   private:
    Interpreter& interpreter_;
    uint64_t before_;
  };

  // While one exists, the source is asked for each empty slot that is read.
  class Supplied {
   public:
    Supplied(Interpreter& interpreter, SlotSource& source) : interpreter_(interpreter) {
      interpreter.source_ = &source;
    }
    Supplied(const Supplied&) = delete;
    Supplied& operator=(const Supplied&) = delete;
    ~Supplied() { interpreter_.source_ = nullptr; }

   private:
    Interpreter& interpreter_;
  };

  // A function goes there once it has been called more than `cold_calls` times.
  void hand_hot_functions_to(CompiledCode& compiled, uint32_t cold_calls) {
    compiled_ = &compiled;
    cold_calls_ = cold_calls;
  }

  // The hard cases of instructions, which compiled code shares.
  // Any operation but a Call. It uses up its operands.
  Word run_operation(const Instruction& operation, Word* operands) {
    return operation.op == Op::Hook ? run_hook(operation, operands) : perform(operation, operands);
  }
  // Throws UndefinedCall, unless the call may stay in the term. It borrows the arguments.
  Word unmatched_call(const Function& function, const Word* arguments, const Clause* caller);
  Word read_slot(size_t slot, const Clause* caller) const {
    if (is_pure_ || !slots_[slot]) [[unlikely]]
      fill_or_refuse(slot, caller);
    return slots_[slot].word();
  }
  Word take_fresh_value();
  void check_limits(const Clause* caller, size_t depth, uint64_t calls) const;

  Code& code() { return code_; }
  uint64_t impure_calls() const { return impure_calls_; }
  const UndefinedCalls& undefined_calls() const { return undefined_; }
  HookContext& context() { return context_; }
  std::vector<uint64_t>& equation_counts() { return equation_counts_; }

 private:
  struct Frame {
    const Function* function;  // null for the rules' own code
    const Instruction* call;   // where the result goes; null if it leaves the interpreter
    const Clause* caller;
    size_t base;
  };
  class Entry;

  const Instruction& execute(const Instruction* next, Term* written, int worst_priority, Batch& batch, Word& result);
  // Filled in place: a copy from the stack stalls on the stores that have just made it.
  [[gnu::flatten]] void push_frame(const Function* function, const Instruction* call, size_t base) {
    frames_.emplace_back() = {function, call, call ? call->clause : nullptr, base};
  }
  Word* registers_at(size_t base) {
    const size_t needed = base + code_.registers_needed() + 1;
    if (registers_.size() < needed) registers_.resize(needed + needed / 2);
    return registers_.data() + base;
  }
  Term& kept_for(uint32_t reg);
  const Instruction* find_case(SwitchTable& table, SymbolId symbol);
  Word run_hook(const Instruction& instruction, Word* operands);
  Term reevaluate(const Term& term, bool only_top);
  bool is_hot(const Function& function) const { return ++function.calls > cold_calls_; }
  Word call_compiled(const Function& function, const Word* arguments, const Clause* caller, size_t free_register);
  [[gnu::cold]] void fill_or_refuse(size_t slot, const Clause* caller) const;
  Word perform(const Instruction& instruction, Word* operands);
  void release_live_registers(const Frame& frame, const Instruction* stopped);
  void abandon_entry(const Instruction* stopped);

  Code& code_;
  HookContext& context_;
  Term* slots_;
  uint64_t max_calls_;
  UndefinedCalls undefined_;
  CompiledCode* compiled_ = nullptr;
  SlotSource* source_ = nullptr;
  uint32_t cold_calls_ = UINT32_MAX;
  std::vector<Word> registers_;
  std::vector<Term> kept_;  // the values of shared calls, beside the registers that borrow them
  std::vector<Frame> frames_;
  size_t free_register_ = 0;  // for code that is entered from a hook
  unsigned entries_ = 0;
  uint64_t calls_ = 0;  // since the outermost entry
  uint64_t impure_calls_ = 0;
  bool is_pure_ = false;
  std::vector<uint64_t> equation_counts_;
};

}  // namespace kcore
