// The inside of a Machine, for the files that implement it and for kcore/search.
#pragma once

#include <functional>

#include "kcore/machine/interpreter.hpp"
#include "kcore/machine/machine.hpp"
#include "kcore/machine/streams.hpp"
#include "kcore/machine/turns.hpp"

namespace kcore {

namespace special {
class FunctionCompiler;
class Specialiser;
}  // namespace special

struct Machine::Parts {
  Parts(const Definition& definition, const RuleSet& rules, Console& console, Host& host,
        const MachineOptions& options);
  ~Parts();

  // Puts the slots back when it goes.
  class SlotRestorer {
   public:
    explicit SlotRestorer(Slots& slots) : slots_(slots), saved_(slots) {}
    SlotRestorer(const SlotRestorer&) = delete;
    SlotRestorer& operator=(const SlotRestorer&) = delete;
    ~SlotRestorer() { slots_ = saved_; }

   private:
    Slots& slots_;
    Slots saved_;
  };

  Term evaluate(const Pattern& pattern, const std::map<std::string, Term>& variables);
  // Gives `found` each match at the present focus, with its new contents in `written`, while that returns true.
  // False if input arrived instead, which makes the matches so far out of date, or if input is wanted and refused.
  enum class Input : uint8_t { Read, Refuse };
  bool enumerate(const Function& function, const int& worst_priority, const std::function<bool(const Clause&)>& found,
                 Input input = Input::Read);
  // Whether a rule of a better priority applies at any focus.
  bool is_outranked(int priority);
  // A rule of this priority or a better one cannot be outranked from another focus.
  int safe_priority() const { return slots.is_alone() ? code.best_unfocused_priority() : INT32_MIN; }
  // Until the rules themselves go to machine code.
  uint64_t cold_steps_left();
  // The clause that took a step at the present focus, if one did.
  // With `before`, that gets the slots that the step found, and their new contents go to `written`.
  const Clause* step_plainly(const Function& function, Slots* before, Batch& batch);
  // Takes up to `most` steps. Gives the clause of the last, which is still to be finished; null if no rule applies.
  const Clause* take_plain_steps(const Function& function, uint64_t most);
  void count_steps(uint64_t taken);
  void finish_step(const Clause& clause);
  // How many steps the plain machine takes before the specialiser next looks at the run.
  uint64_t unwatched_steps();
  // A clause of `function` that has no number ends the turn, and is no step.
  void take_turn(const Function& function, uint64_t last_step);

  // For listeners; observation.cpp.
  View view_of(const Slots& focus) const;
  // The rewrites at the present focus, compiled to report their bindings, with room for those in `written`.
  const Function& reporting_rewrites(Function::Kind kind);
  reference::Bindings take_bindings(const Clause& clause);
  StepEvent describe_step(const Clause& clause, reference::Bindings bindings, Slots before, Slots after) const;
  void take_observed_step(const StepListener& listener);

  const RuleSet& rules;
  MachineOptions options;
  HookContext context;
  Streams streams;
  Slots slots;
  Code code;
  Interpreter interpreter;
  std::unique_ptr<special::FunctionCompiler> compiler;
  std::unique_ptr<special::Specialiser> specialiser;
  Turns turns;
  std::vector<Term> written;
  uint64_t steps = 0;
  uint64_t compiled_steps = 0;
  uint64_t cold_steps = UINT64_MAX;  // so many that no block takes are left to the interpreter
  bool are_rules_hot = false;
  std::vector<uint64_t> rewrite_counts;
};

}  // namespace kcore
