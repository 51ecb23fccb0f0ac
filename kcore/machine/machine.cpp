#include "kcore/machine/machine.hpp"

#include <algorithm>

#include "kcore/machine/interpreter.hpp"
#include "kcore/machine/streams.hpp"
#include "kcore/machine/turns.hpp"
#include "kcore/term/sequence.hpp"
#include "kcore/term/transform.hpp"

namespace kcore {

volatile std::sig_atomic_t interrupt_requested = 0;

struct Checkpoint {
  Slots slots;
  Turns turns;
  uint64_t steps;
};

namespace {

void mark_static(const Term& program) {
  for_each_subterm(program, [](const Term& term) {
    if (!term.is_application()) return true;
    const bool is_new = (term.node()->hash & Node::kStatic) == 0;
    term.node()->hash |= Node::kStatic;
    return is_new;
  });
}

}  // namespace

struct Machine::Parts {
  Parts(const Definition& definition, const RuleSet& rules, Console& console, MachineOptions options)
      : rules(rules),
        options(options),
        context{definition, console, options.allow_io},
        streams(definition, rules.layout, console, options.io),
        slots(definition, rules.layout, streams.hidden_slots()),
        code(definition, rules, {.profile = options.profile}),
        interpreter(code, context, slots.data()),
        written(slots.size()) {
    if (!options.profile) return;
    rewrite_counts.resize(rules.rewrites.size());
    interpreter.equation_counts().resize(rules.equations.size());
  }

  // Puts the slots back when it goes.
  class Detour {
   public:
    explicit Detour(Slots& slots) : slots_(slots), saved_(slots) {}
    Detour(const Detour&) = delete;
    Detour& operator=(const Detour&) = delete;
    ~Detour() { slots_ = saved_; }

   private:
    Slots& slots_;
    Slots saved_;
  };

  Term expand_macros(const Term& program) {
    const auto is_macro = [](const Equation& equation) { return equation.kind == Equation::Kind::Macro; };
    if (std::ranges::none_of(rules.equations, is_macro)) return interpreter.evaluate(program);
    Code with_macros(code.definition(), rules, {.macros = true});
    return Interpreter(with_macros, context, slots.data()).evaluate(program);
  }

  // Gives `found` each match at the present focus, with its new contents in `written`, while that returns true.
  // False if input arrived instead, which makes the matches so far out of date.
  bool enumerate(const Function& function, const int& worst_priority, const std::function<bool(const Clause&)>& found) {
    const Term counter = slots[rules.layout.fresh_counter];
    for (const Instruction* next = function.entry->code;;) {
      const Instruction& reached = interpreter.run(next, written.data(), worst_priority);
      if (reached.op == Op::NoMatch) return true;
      if (reached.op == Op::Refill) {
        if (streams.refill(reached, slots)) return false;
        next = &reached + 1;
        continue;
      }
      const bool wants_more = found(*reached.clause);
      for (const Clause::SlotPattern& write : reached.clause->writes) written[index_of(write.slot)] = Term();
      slots[rules.layout.fresh_counter] = counter;
      if (!wants_more) return true;
      next = reached.otherwise->code;
    }
  }

  // Whether a rule of a better priority applies at any focus.
  bool is_outranked(int priority) {
    const Detour detour(slots);
    bool found = false;
    slots.for_each_focus([&](const Slots& focus) {
      slots = focus;
      const Function& function = code.rewrites(slots.depth(), Function::Kind::Enumerate);
      while (!enumerate(function, priority - 1, [&](const Clause&) { return !(found = true); })) {
      }
      return !found;
    });
    return found;
  }

  // A rule of this priority or a better one cannot be outranked from another focus.
  int safe_priority() const { return slots.is_alone() ? code.best_unfocused_priority() : INT32_MIN; }

  // The clause that took a step at the present focus, if one did.
  const Clause* step_plainly(const Function& function) {
    int priority = safe_priority();
    for (const Instruction* next = function.entry->code;;) {
      const Instruction& reached = interpreter.run(next, slots.data(), priority);
      if (reached.op == Op::Done) return reached.clause;
      if (reached.op == Op::NoMatch) return nullptr;
      next = function.entry->code;
      if (reached.op == Op::Refill) {
        if (!streams.refill(reached, slots)) next = &reached + 1;
        continue;
      }
      priority = reached.clause->priority;
      if (is_outranked(priority)) return nullptr;
    }
  }

  void count_steps(uint64_t taken) {
    steps += taken;
    turns.count_steps(taken);
  }

  void finish_step(const Clause& clause) {
    count_steps(1);
    last_rewrite = clause.number;
    if (options.profile) ++rewrite_counts[clause.number];
    if (!clause.needs_machine) return;
    streams.flush(slots);
    const Rewrite& rewrite = rules.rewrites[clause.number];
    if (!rewrite.removes_focus) return turns.share_with_others(slots);
    while (slots.depth() >= rewrite.level) turns.forget_focus(slots);
  }

  void take_turn(uint64_t last_step) {
    const Function& function = code.rewrites(slots.depth(), Function::Kind::Step);
    while (turns.steps_left() > 0 && steps < last_step && interrupt_requested == 0) {
      const Clause* clause = step_plainly(function);
      if (!clause) return turns.end_turn();
      finish_step(*clause);
    }
  }

  Term state_after(const Clause& clause) {
    Slots after = slots;
    for (const Clause::SlotPattern& write : clause.writes) after[write.slot] = std::move(written[index_of(write.slot)]);
    if (clause.needs_machine) streams.flush(after);
    if (rules.rewrites[clause.number].removes_focus) after.discard_focus();
    return after.take_state();
  }

  Term configuration_of(const Slots& hidden) const {
    Slots shown = hidden;
    streams.show_buffers(shown);
    return shown.configuration();
  }

  const RuleSet& rules;
  MachineOptions options;
  HookContext context;
  Streams streams;
  Slots slots;
  Code code;
  Interpreter interpreter;
  Turns turns;
  std::vector<Term> written;
  uint64_t steps = 0;
  size_t last_rewrite = 0;
  std::vector<uint64_t> rewrite_counts;
};

Machine::Machine(const Definition& definition, const RuleSet& rules, Console& console, MachineOptions options)
    : parts_(std::make_unique<Parts>(definition, rules, console, options)) {}

Machine::~Machine() = default;

void Machine::start(const std::map<std::string, Term>& variables) {
  Parts& parts = *parts_;
  parts.turns = {};
  parts.steps = 0;
  parts.slots[parts.rules.layout.fresh_counter] = Term::small(0);
  std::map<std::string, Term> values;
  for (const auto& [name, term] : variables) mark_static(values[name] = parts.expand_macros(term));
  parts.slots.set_configuration(evaluate(parts.rules.initial, values));
  parts.streams.start(parts.slots);
}

Stop Machine::run(uint64_t max_steps) {
  Parts& parts = *parts_;
  const uint64_t last_step = parts.steps + std::min(max_steps, UINT64_MAX - parts.steps);
  while (parts.steps < last_step) {
    if (interrupt_requested != 0) return Stop::Interrupted;
    if (parts.turns.steps_left() == 0 && !parts.turns.begin_next(parts.slots)) return Stop::Finished;
    parts.take_turn(last_step);
  }
  return Stop::StepLimit;
}

std::optional<size_t> Machine::step() {
  if (run(1) != Stop::StepLimit) return std::nullopt;
  return parts_->last_rewrite;
}

uint64_t Machine::steps() const { return parts_->steps; }
const std::vector<uint64_t>& Machine::rewrite_counts() const { return parts_->rewrite_counts; }
const std::vector<uint64_t>& Machine::equation_counts() const { return parts_->interpreter.equation_counts(); }
bool Machine::input_ran_out() const { return parts_->streams.input_ran_out(); }

Term Machine::configuration() { return parts_->configuration_of(parts_->slots); }

std::shared_ptr<const Checkpoint> Machine::checkpoint() {
  return std::make_shared<Checkpoint>(Checkpoint{parts_->slots, parts_->turns, parts_->steps});
}

void Machine::restore(const Checkpoint& checkpoint) {
  parts_->slots = checkpoint.slots;
  parts_->turns = checkpoint.turns;
  parts_->steps = checkpoint.steps;
}

Term Machine::state() { return Slots(parts_->slots).take_state(); }

void Machine::set_state(const Term& state) {
  parts_->slots.set_state(state);
  parts_->turns = {};
}

Term Machine::configuration_of(const Term& state) {
  Slots slots = parts_->slots;
  slots.set_state(state);
  return parts_->configuration_of(slots);
}

std::vector<Successor> Machine::successors(const Term& state) {
  Parts& parts = *parts_;
  set_state(state);
  const Parts::Detour detour(parts.slots);
  std::vector<Successor> successors;
  int best = INT32_MAX;
  const std::function<bool(const Clause&)> add = [&](const Clause& clause) {
    if (clause.priority < std::exchange(best, clause.priority)) successors.clear();
    successors.push_back({parts.state_after(clause), clause.number});
    return true;
  };
  const auto visit = [&](const Slots& focus) {
    parts.slots = focus;
    return parts.enumerate(parts.code.rewrites(focus.depth(), Function::Kind::Enumerate), best, add);
  };
  while (!parts.slots.for_each_focus(visit)) {
    successors.clear();
    best = INT32_MAX;
  }
  return successors;
}

std::vector<std::vector<Term>> Machine::match(const Query& query, const Term& configuration) {
  Parts& parts = *parts_;
  const Function& function = parts.code.query(query);
  parts.written.resize(std::max(parts.written.size(), query.variables.size()));
  parts.interpreter.set_subject(configuration);
  std::vector<std::vector<Term>> matches;
  parts.enumerate(function, INT32_MAX, [&](const Clause&) {
    matches.emplace_back(parts.written.begin(), parts.written.begin() + std::ssize(query.variables));
    return true;
  });
  return matches;
}

Term Machine::evaluate(const Term& term) { return parts_->interpreter.evaluate(term); }

Term Machine::evaluate(const Pattern& pattern, const std::map<std::string, Term>& variables) {
  std::vector<std::string> names;
  std::vector<Term> values;
  for (const auto& [name, value] : variables) {
    names.push_back(name);
    values.push_back(value);
  }
  return parts_->interpreter.call(parts_->code.expression(pattern, names), values);
}

bool Machine::is_result(const Term& term) {
  const SymbolId predicate = parts_->rules.result_predicate;
  if (predicate == SymbolId::None) return parts_->code.signature().has_sort(term, SortId::KResult);
  Term argument = term;
  return parts_->interpreter.apply(parts_->code.application(predicate), std::span(&argument, 1)).is_true();
}

std::vector<Machine::View> Machine::views() {
  const Layout& layout = parts_->rules.layout;
  std::vector<View> views;
  parts_->slots.for_each_focus([&](const Slots& focus) {
    View& view = views.emplace_back(View{focus.depth()});
    for (const SlotId slot : layout.slots.ids()) {
      view.slots.add(focus[slot] && holds_stack(layout.slots[slot]) ? from_stack(focus[slot]) : focus[slot]);
    }
    return true;
  });
  return views;
}

}  // namespace kcore
