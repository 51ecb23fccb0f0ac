#pragma once

#include <algorithm>
#include <exception>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kcore/builtins/hook.hpp"
#include "kcore/lower/rule_set.hpp"
#include "kcore/machine/step_event.hpp"

namespace kcore {

// Thrown when the Host is interrupted in the middle of a step. No configuration is left.
struct Interrupted : std::exception {
  explicit Interrupted(Span caller = {}) : caller(caller) {}
  Span caller;  // the rule that made the call in which it came, if any
};

// A function has no rule for its arguments, or a builtin is outside its domain. No configuration is left; running again
// for Machine::steps() steps gives the one before.
struct UndefinedCall : std::exception {
  Term call;           // the function over its arguments; for a failed cast or #let, the value
  std::string reason;  // empty when no rule matched
  Span caller;         // the rule that made the call; none if the program did
};

enum class Engine : uint8_t {
  Plain,
  Specialised,  // machine code where the host allows, else as Portable
  Portable,     // specialised blocks on an interpreter
};

// A limit on steps does not end a function that never returns, so whoever sets one also limits the calls in a step.
constexpr uint64_t kManyCalls = 100'000'000;
constexpr uint64_t calls_allowed_with(uint64_t max_steps) { return std::max(max_steps, kManyCalls); }

struct MachineOptions {
  Engine engine = Engine::Specialised;
  // With `io` off, all input is read at the start and output stays in its cell, so that both are part of the state.
  bool io = true;
  bool allow_io = false;
  bool profile = false;     // count the steps of each rule; implies the plain engine
  unsigned hot_after = 60;  // how often a place must be reached before it is specialised
  uint64_t max_calls_in_a_step = UINT64_MAX;
  // If set, it gets the text of each block that is compiled, with its terms as `term_text` gives them.
  std::function<void(std::string_view)> print_blocks;
  std::function<std::string(const Term&)> term_text;

  bool compiles_functions() const { return engine == Engine::Specialised && !profile; }
};

enum class Stop : uint8_t { Finished, StepLimit, Interrupted };

struct Successor {
  Term state;
  size_t rewrite;  // index into RuleSet::rewrites
  // What the step would write to the console.
  std::string output;
  std::string error_output;
};

// A place in a run, with the threads' turns, that can be returned to. Input and output are not undone.
struct Checkpoint;
class Choices;

// Runs one definition, compiling each rule when it is first needed. Its arguments must outlive it.
// What evaluates terms may throw UndefinedCall, Interrupted, an Error of the kind Limit, or std::bad_alloc.
class Machine {
 public:
  Machine(const Definition& definition, const RuleSet& rules, Console& console, Host& host,
          const MachineOptions& options = {});
  ~Machine();

  Host& host() const;

  // Begins a new run from parsed terms, by name ("$PGM"). Expands their macros and evaluates their functions.
  void start(const std::map<std::string, Term>& variables);
  // Takes at most `max_steps` more. Finished means that no rule applies.
  Stop run(uint64_t max_steps = UINT64_MAX);
  // The same schedule on the plain engine, with each step told to the listener.
  Stop run(uint64_t max_steps, const StepListener& listener);
  // One such step. Nothing if no rule applies, or if the Host is interrupted.
  std::optional<StepEvent> step();
  uint64_t steps() const;
  // How many of them the specialiser's blocks took.
  uint64_t compiled_steps() const;
  // By index into RuleSet::rewrites and RuleSet::equations, under MachineOptions::profile.
  const std::vector<uint64_t>& rewrite_counts() const;
  const std::vector<uint64_t>& equation_counts() const;

  // The top cell. Stream cells show their buffers as K does, where the definition has #buffer, #istream and #ostream.
  Term configuration();
  std::shared_ptr<const Checkpoint> checkpoint();
  void restore(const Checkpoint& checkpoint);

  // A state is a term that stands for all of the machine but the threads' turns: equal terms have equal futures.
  Term state();
  void set_state(const Term& state);
  Term configuration_of(const Term& state);
  // Every way to take one step, among the rules of the best priority that apply. Leaves the machine at `state`.
  // With `choices`, their rules also supercool.
  std::vector<Successor> successors(const Term& state, const Choices* choices = nullptr);
  // The same with an event for each.
  std::vector<Successor> successors(const Term& state, std::vector<StepEvent>& events);
  // Goes on to a successor of the present state: writes its output and counts the step.
  void take(const Successor& successor);

  // Each way in which the query matches a configuration: the values of Query::variables. The query must outlive this.
  std::vector<std::vector<Term>> match(const Query& query, const Term& configuration);
  // Expands the macros in a program, and evaluates its functions.
  Term expand_macros(const Term& program);
  // Evaluates the functions in a term.
  Term evaluate(const Term& term);
  // Evaluates a lowered pattern, such as a rule's condition, over values for its variables. The run may never have
  // made these calls, so there may be at most kManyCalls of them.
  Term evaluate(const Pattern& pattern, const std::map<std::string, Term>& variables);
  bool is_result(const Term& term);
  // Why a call that has stayed in the term has no value; see RuleSet::undefined.
  std::optional<UndefinedCall> undefined_call_in(const Term& term) const;
  // Whether a rule has wanted input after the last of it was read.
  bool input_ran_out() const;

  // The slots with each choice of instances in focus in turn, for explaining why no rule applies. A slot above the
  // view's level holds no term; the others hold terms, not stacks.
  struct View {
    unsigned level = 0;
    Table<SlotId, Term> slots;
  };
  std::vector<View> views();
  // With the present focus.
  View view() const;

  // For kcore/search, which runs rules on parts of a state; see parts.hpp.
  struct Parts;
  Parts& parts() { return *parts_; }

 private:
  std::vector<Successor> successors(const Term& state, const Choices* choices, std::vector<StepEvent>* events);

  std::unique_ptr<Parts> parts_;
};

}  // namespace kcore
