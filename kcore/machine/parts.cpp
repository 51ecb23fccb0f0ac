#include "kcore/machine/parts.hpp"

#include "kcore/special/specialiser.hpp"

namespace kcore {

Machine::Parts::Parts(const Definition& definition, const RuleSet& rules, Console& console, Host& host,
                      const MachineOptions& options)
    : rules(rules),
      options(options),
      context{definition, console, host, options.allow_io},
      streams(definition, rules.layout, console, options.io),
      slots(definition, rules.layout, streams.hidden_slots()),
      code(definition, rules, {.profile = options.profile}),
      interpreter(code, context, slots.data(), options.max_calls_in_a_step),
      written(slots.size()) {
  if (!options.profile) return;
  rewrite_counts.resize(rules.rewrites.size());
  interpreter.equation_counts().resize(rules.equations.size());
}

Machine::Parts::~Parts() = default;

Term Machine::Parts::evaluate(const Pattern& pattern, const std::map<std::string, Term>& variables) {
  std::vector<std::string> names;
  std::vector<Term> values;
  for (const auto& [name, value] : variables) {
    names.push_back(name);
    values.push_back(value);
  }
  return interpreter.call(code.expression(pattern, names), values);
}

bool Machine::Parts::enumerate(const Function& function, const int& worst_priority,
                               const std::function<bool(const Clause&)>& found) {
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

bool Machine::Parts::is_outranked(int priority) {
  const SlotRestorer restorer(slots);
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

const Clause* Machine::Parts::step_plainly(const Function& function, Slots* before) {
  int priority = safe_priority();
  for (const Instruction* next = function.entry->code;;) {
    if (before != nullptr) *before = slots;
    const Instruction& reached = interpreter.run(next, before != nullptr ? written.data() : slots.data(), priority);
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

void Machine::Parts::count_steps(uint64_t taken) {
  steps += taken;
  turns.count_steps(taken);
}

void Machine::Parts::finish_step(const Clause& clause) {
  count_steps(1);
  if (options.profile) ++rewrite_counts[clause.number];
  if (!clause.needs_machine) return;
  streams.flush(slots);
  const Rewrite& rewrite = rules.rewrites[clause.number];
  if (!rewrite.removes_focus) return turns.share_with_others(slots);
  while (slots.depth() >= rewrite.level) turns.forget_focus(slots);
}

bool Machine::Parts::specialises() {
  constexpr uint64_t kStepsInARound = 100;
  if (options.engine == Engine::Plain || options.profile || steps + kStepsInARound < kStepsInARound * options.hot_after)
    return false;
  if (interpreter.undefined_calls().has_left_any()) return false;
  if (!specialiser) specialiser = std::make_unique<special::Specialiser>(interpreter, slots, options);
  return true;
}

void Machine::Parts::take_turn(uint64_t last_step) {
  const Function& function = code.rewrites(slots.depth(), Function::Kind::Step);
  const auto steps_left = [&] {
    return context.host.is_interrupted() ? 0 : std::min(turns.steps_left(), last_step - steps);
  };
  bool has_set_rules = false;
  while (steps_left() > 0) {
    // No block is worth entering for a single step.
    if (steps_left() > 1 && specialises()) {
      if (!std::exchange(has_set_rules, true)) specialiser->set_rules(function, safe_priority());
      const uint64_t taken = specialiser->run(steps_left());
      count_steps(taken);
      compiled_steps += taken;
      if (steps_left() == 0) return;
    }
    const Clause* clause = step_plainly(function);
    if (!clause) return turns.end_turn();
    finish_step(*clause);
    has_set_rules &= !clause->needs_machine;
  }
}

}  // namespace kcore
