#include "kcore/machine/parts.hpp"

#include "kcore/special/functions/compiler.hpp"
#include "kcore/special/specialiser.hpp"

namespace kcore {
namespace {

// Each thing is compiled after MachineOptions::hot_after rounds of this length, less the first.
constexpr uint64_t kCallsInARound = 20;
constexpr uint64_t kStepsBeforeWatching = 100;
constexpr uint64_t kInterpretedStepsInARound = 1000;
// Compiling a branch of the rules costs as much as it saves on hundreds of steps.
constexpr uint64_t kStepsForABranchInARound = 4;

uint64_t cold_rounds(const MachineOptions& options) { return std::max(options.hot_after, 1U) - 1; }

}  // namespace

Machine::Parts::Parts(const Definition& definition, const RuleSet& rules, Console& console, Host& host,
                      const MachineOptions& options)
    : rules(rules),
      options(options),
      context{definition, console, host, options.allow_io},
      streams(definition, rules.layout, console, options.io),
      slots(definition, rules.layout, streams.hidden_slots()),
      code(definition, rules, {.profile = options.profile}),
      interpreter(code, context, slots.data(), options.max_calls_in_a_step),
      compiler(std::make_unique<special::FunctionCompiler>(interpreter, slots, this->options)),
      written(slots.size()) {
  if (options.compiles_functions()) {
    interpreter.hand_hot_functions_to(*compiler, std::min<uint64_t>(kCallsInARound * cold_rounds(options), UINT32_MAX));
    cold_steps = kInterpretedStepsInARound * cold_rounds(options);
  }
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
                               const std::function<bool(const Clause&)>& found, Input input) {
  const Term counter = slots[rules.layout.fresh_counter];
  for (const Instruction* next = function.entry->code;;) {
    Batch none;
    const Instruction& reached = interpreter.run(next, written.data(), worst_priority, none);
    if (reached.op == Op::NoMatch) return true;
    if (reached.op == Op::Refill) {
      if (input == Input::Refuse || streams.refill(reached, slots)) return false;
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

const Clause* Machine::Parts::step_plainly(const Function& function, Slots* before, Batch& batch) {
  int priority = safe_priority();
  Batch none;
  Batch* allowed = &batch;
  const bool is_hot = before == nullptr && are_rules_hot;
  const Instruction* compiled = is_hot ? compiler->take_steps(function, priority, batch) : nullptr;
  if (is_hot && compiled == nullptr) allowed = &none;
  for (const Instruction* next = function.entry->code;;) {
    if (before != nullptr) *before = slots;
    Term* target = before != nullptr ? written.data() : slots.data();
    const Instruction& reached =
        compiled != nullptr ? *std::exchange(compiled, nullptr) : interpreter.run(next, target, priority, *allowed);
    if (reached.op == Op::Done) return reached.clause;
    if (reached.op == Op::NoMatch) return nullptr;
    next = function.entry->code;
    if (reached.op == Op::Refill) {
      if (!streams.refill(reached, slots)) next = &reached + 1;
      continue;
    }
    // The worse priority is allowed for this step alone.
    priority = reached.clause->priority;
    allowed = &none;
    if (is_outranked(priority)) return nullptr;
  }
}

uint64_t Machine::Parts::cold_steps_left() {
  const uint64_t taken = steps - compiled_steps;
  if (!are_rules_hot && taken >= cold_steps) {
    cold_steps = kStepsForABranchInARound * code.branches_compiled() * cold_rounds(options);
    are_rules_hot = taken >= cold_steps;
  }
  return are_rules_hot ? 0 : cold_steps - taken;
}

const Clause* Machine::Parts::take_plain_steps(const Function& function, uint64_t most) {
  if (const uint64_t cold = cold_steps_left(); cold > 0) most = std::min(most, cold);
  Batch batch{&function, options.profile ? 0 : most - 1};
  // Also when a later step throws, as the run is then repeated up to that one.
  struct Counter {
    Parts& parts;
    const Batch& batch;
    uint64_t allowed = batch.further;
    ~Counter() { parts.count_steps(allowed - batch.further); }
  } const counter{*this, batch};
  return step_plainly(function, nullptr, batch);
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

uint64_t Machine::Parts::unwatched_steps() {
  if (options.engine == Engine::Plain || options.profile || interpreter.undefined_calls().has_left_any())
    return UINT64_MAX;
  const uint64_t warm_after = kStepsBeforeWatching * cold_rounds(options);
  if (steps < warm_after) return warm_after - steps;
  if (!specialiser) specialiser = std::make_unique<special::Specialiser>(compiler->runtime(), slots, options);
  return specialiser->skip_cold_stretch(turns.steps_left());
}

void Machine::Parts::take_turn(const Function& function, uint64_t last_step) {
  const auto steps_left = [&] {
    return context.host.is_interrupted() ? 0 : std::min(turns.steps_left(), last_step - steps);
  };
  bool has_set_rules = false;
  while (steps_left() > 0) {
    const uint64_t unwatched = unwatched_steps();
    // No block is worth entering for a single step.
    if (unwatched == 0 && steps_left() > 1) {
      if (!std::exchange(has_set_rules, true)) specialiser->set_rules(function, safe_priority());
      const uint64_t taken = specialiser->run(steps_left());
      count_steps(taken);
      compiled_steps += taken;
    }
    const uint64_t most = std::min(std::max<uint64_t>(unwatched, 1), steps_left());
    if (most == 0) return;
    const Clause* clause = take_plain_steps(function, most);
    if (!clause || clause->number == Clause::kUnnumbered) return turns.end_turn();
    finish_step(*clause);
    has_set_rules &= !clause->needs_machine;
  }
}

}  // namespace kcore
