#include "kcore/machine/machine.hpp"

#include <algorithm>

#include "kcore/machine/parts.hpp"
#include "kcore/special/program.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {

struct Checkpoint {
  Slots slots;
  Turns turns;
  uint64_t steps;
};

Machine::Machine(const Definition& definition, const RuleSet& rules, Console& console, Host& host,
                 const MachineOptions& options)
    : parts_(std::make_unique<Parts>(definition, rules, console, host, options)) {}

Machine::~Machine() = default;

Host& Machine::host() const { return parts_->context.host; }

void Machine::start(const std::map<std::string, Term>& variables) {
  Parts& parts = *parts_;
  parts.turns = {};
  parts.steps = parts.compiled_steps = 0;
  parts.slots[parts.rules.layout.fresh_counter] = Term::small(parts.rules.first_fresh_value);
  std::map<std::string, Term> values;
  for (const auto& [name, term] : variables) special::mark_as_program(values[name] = expand_macros(term));
  parts.slots.set_configuration(parts.evaluate(parts.rules.initial, values));
  parts.streams.start(parts.slots);
}

Stop Machine::run(uint64_t max_steps) { return run(max_steps, nullptr); }

Stop Machine::run(uint64_t max_steps, const StepListener& listener) {
  Parts& parts = *parts_;
  const uint64_t last_step = parts.steps + std::min(max_steps, UINT64_MAX - parts.steps);
  while (parts.steps < last_step) {
    if (host().is_interrupted()) return Stop::Interrupted;
    if (parts.turns.steps_left() == 0 && !parts.turns.begin_next(parts.slots)) return Stop::Finished;
    if (listener) {
      parts.take_observed_step(listener);
    } else {
      parts.take_turn(parts.code.rewrites(parts.slots.depth(), Function::Kind::Step), last_step);
    }
  }
  return Stop::StepLimit;
}

std::optional<StepEvent> Machine::step() {
  std::optional<StepEvent> taken;
  run(1, [&](const StepEvent& event) { taken = event; });
  return taken;
}

uint64_t Machine::steps() const { return parts_->steps; }
uint64_t Machine::compiled_steps() const { return parts_->compiled_steps; }
const std::vector<uint64_t>& Machine::rewrite_counts() const { return parts_->rewrite_counts; }
const std::vector<uint64_t>& Machine::equation_counts() const { return parts_->interpreter.equation_counts(); }
bool Machine::input_ran_out() const { return parts_->streams.input_ran_out(); }

std::optional<UndefinedCall> Machine::undefined_call_in(const Term& term) const {
  return parts_->interpreter.undefined_calls().find_in(term);
}

Term Machine::configuration() {
  Slots shown = parts_->slots;
  parts_->streams.show_buffers(shown);
  return shown.configuration();
}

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
  parts_->streams.show_buffers(slots);
  return slots.configuration();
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

Term Machine::expand_macros(const Term& program) {
  Parts& parts = *parts_;
  const auto is_macro = [](const Equation& equation) { return equation.kind == Equation::Kind::Macro; };
  if (std::ranges::none_of(parts.rules.equations, is_macro)) return evaluate(program);
  Code with_macros(parts.code.definition(), parts.rules, {.macros = true});
  return Interpreter(with_macros, parts.context, parts.slots.data(), parts.options.max_calls_in_a_step)
      .evaluate(program);
}

Term Machine::evaluate(const Term& term) { return parts_->interpreter.evaluate(term); }

Term Machine::evaluate(const Pattern& pattern, const std::map<std::string, Term>& variables) {
  const Interpreter::CallLimit limit(parts_->interpreter, kManyCalls);
  return parts_->evaluate(pattern, variables);
}

bool Machine::is_result(const Term& term) {
  const SymbolId predicate = parts_->rules.result_predicate;
  if (predicate == SymbolId::None) return parts_->code.signature().has_sort(term, SortId::KResult);
  Term argument = term;
  return parts_->interpreter.apply(parts_->code.application(predicate), std::span(&argument, 1)).is_true();
}

std::vector<Machine::View> Machine::views() {
  std::vector<View> views;
  parts_->slots.for_each_focus([&](const Slots& focus) {
    views.push_back(parts_->view_of(focus));
    return true;
  });
  return views;
}

Machine::View Machine::view() const { return parts_->view_of(parts_->slots); }

}  // namespace kcore
