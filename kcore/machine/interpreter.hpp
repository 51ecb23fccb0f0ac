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
  const Instruction& run(const Instruction* next, Term* written, int worst_priority);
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
    explicit Purely(Interpreter& interpreter) : interpreter_(interpreter) { interpreter_.is_pure_ = true; }
    Purely(const Purely&) = delete;
    Purely& operator=(const Purely&) = delete;
    ~Purely() { interpreter_.is_pure_ = false; }

   private:
    Interpreter& interpreter_;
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

  Code& code() { return code_; }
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

  const Instruction& execute(const Instruction* next, Term* written, int worst_priority, Word& result);
  void push_frame(const Function* function, const Instruction* call, size_t base);
  Word* registers_at(size_t base);
  Word run_hook(const Instruction& instruction, Word* operands);
  Term reevaluate(const Term& term, bool only_top);
  void count_call(const Instruction& call);
  Word perform(const Instruction& instruction, Word* operands);
  Word unmatched_call();
  void release_live_registers(const Frame& frame, const Instruction* stopped);

  Code& code_;
  HookContext& context_;
  Term* slots_;
  uint64_t max_calls_;
  UndefinedCalls undefined_;
  std::vector<Word> registers_;
  std::vector<Frame> frames_;
  size_t free_register_ = 0;  // for code that is entered from a hook
  unsigned entries_ = 0;
  uint64_t calls_ = 0;  // since the outermost entry
  bool is_pure_ = false;
  std::vector<uint64_t> equation_counts_;
};

}  // namespace kcore
