#include "kcore/symbolic/steps/executor.hpp"

#include <algorithm>

#include "kcore/symbolic/terms/domains.hpp"
#include "kcore/term/transform.hpp"

namespace kcore::symbolic {
namespace {

using Grant = Simplifier::Grant;

bool has_counter_cell(const Symbols& symbols) {
  const Configuration& configuration = symbols.definition().configuration;
  return configuration.cells[configuration.cells[configuration.top].children.back()].name == kCounterCell;
}

Term counter_of(Simplifier& with, const State& state) {
  if (has_counter_cell(with.symbols)) return state.configuration.arguments().back()[0];
  return state.counter ? state.counter : with.symbols.new_variable("_Counter", SortId::Int);
}

void set_counter(const Symbols& symbols, State& state, const Term& counter) {
  if (!has_counter_cell(symbols)) return void(state.counter = counter);
  Terms cells = children_of(state.configuration);
  cells.back() = Term::apply(cells.back().symbol(), {counter});
  state.configuration = with_children(state.configuration, cells);
}

// Whether it is made of equations, none of which is about a number or a Bool.
bool only_gives_shapes(Simplifier& with, const Term& condition) {
  return std::ranges::all_of(with.conjuncts_of(condition), [&](const Term& part) {
    return with.symbols.operator_of(part) == Operator::Equal && !is_built_in(with.symbols.sort_of(part[0]));
  });
}

}  // namespace

Step Executor::step(const State& state, Rules taken) {
  try {
    return step_whole(state, taken);
  } catch (const Unsupported& obstacle) {
    // It may be about a call that only the step itself builds. To divide the state would then not end.
    const bool is_about_state = obstacle.split && (obstacle.split->kind == Split::Kind::Condition ||
                                                   occurs_in(obstacle.split->term, state.configuration));
    enter(with_, state);
    if (!is_about_state ||
        (obstacle.split->kind == Split::Kind::Condition && with_.decide(obstacle.split->term).has_value()))
      throw;
    return {.split = obstacle.split};
  }
}

Step Executor::step_whole(const State& state, Rules taken) {
  Step step{.remainder = Term::boolean(true)};
  Term outranking = step.remainder;  // that no rule with a prior claim applies
  std::vector<std::pair<const WholeRule*, Match>> applicable;
  enter(with_, state);
  int priority = INT32_MIN;
  for (const WholeRule& rule : with_.theory.rewrites) {
    if (cannot_match(with_.symbols, rule.left, state.configuration)) continue;
    if (taken != Rules::All || std::exchange(priority, rule.priority) != rule.priority) outranking = step.remainder;
    if (outranking.word() == kFalse) break;
    const Subject subject{&rule.left, state.configuration};
    Matches matches = match(with_, {&subject, 1});
    if (!matches.is_complete() && !with_.is_possible(outranking)) break;
    if (matches.split) return {.split = std::move(matches.split)};
    for (Match& found : matches.found) {
      const Term unifier = found.condition;
      add_condition(with_, rule.required, found);
      const bool commits = taken == Rules::Unified && found.condition == unifier && only_gives_shapes(with_, unifier);
      const Term applies = commits ? Term::boolean(true) : for_some_unknowns(with_, found);
      found.condition = with_.both(taken == Rules::All ? outranking : step.remainder, found.condition);
      if (!with_.is_possible(found.condition)) continue;
      step.remainder = with_.both(step.remainder, with_.negation(applies));
      applicable.emplace_back(&rule, std::move(found));
    }
    if (matches.unsearchable && (taken == Rules::All || with_.is_possible(step.remainder)))
      throw Unsupported{
          "a rule may apply to anything in the unknown rest of a collection, such as another thread; "
          "a claim should write that cell without `...`. The rest is",
          matches.unsearchable};
  }
  if (!with_.is_possible(step.remainder)) step.remainder = Term::boolean(false);
  for (const auto& [rule, found] : applicable) take(state, *rule, found, step);
  return step;
}

// The simplifier is left with the facts that it had.
Executor::Result Executor::result_of(const State& state, const WholeRule& rule, const Outcome& outcome,
                                     Bindings bindings) {
  Term counter = rule.fresh.empty() ? Term() : counter_of(with_, state);
  Result result{state, Term::boolean(true)};
  with_.grants.clear();
  const auto [value, needs] = with_.apart([&] {
    for (const Pattern& fresh : rule.fresh) {
      bindings[fresh.name] =
          fresh.sort == SortId::Int ? counter : with_.apply(with_.theory.fresh_generators.at(fresh.sort), {counter});
      counter = with_.operate(Operator::Add, {counter, Term::small(1)});
    }
    if (outcome.ensured) result.ensured = with_.condition(*outcome.ensured, bindings);
    const Simplifier::Assuming assuming(with_, result.ensured);
    return with_.evaluate(outcome.right, bindings);
  });
  result.state.configuration = value;
  result.needs = needs;
  if (counter) set_counter(with_.symbols, result.state, counter);
  return result;
}

void Executor::take(const State& state, const WholeRule& rule, const Match& match, Step& step) {
  for (const Outcome& outcome : rule.outcomes) {
    enter(with_, state);
    for (Term& fact : with_.conjuncts_of(match.condition)) with_.facts.push_back(std::move(fact));
    Result result = result_of(state, rule, outcome, match.bindings);
    if (result.needs == with_.bottom() || result.ensured.word() == kFalse) continue;
    for (Term& fact : with_.conjuncts_of(result.ensured)) with_.facts.push_back(std::move(fact));
    const Term reached = with_.both(match.condition, result.ensured);
    if (const Term unmet = unmet_needs(rule, result.needs); !unmet.is_true()) {
      if (auto faulty = assume(with_, state, with_.both(reached, with_.negation(unmet))))
        step.faults.push_back({&rule, unmet, std::move(*faulty)});
    }
    if (auto next = assume(with_, std::move(result.state), with_.both(reached, result.needs)))
      step.branches.push_back({std::move(*next), &rule, match.condition});
  }
}

Term Executor::unmet_needs(const WholeRule& rule, const Term& needs) {
  const auto grants = with_.grants;
  const auto is_granted = [&](Grant why, const Term& need) {
    return std::ranges::count(grants, std::pair(why, need)) > 0;
  };
  Terms keys;
  Terms others;
  for (Term& need : with_.conjuncts_of(needs)) {
    (is_granted(Grant::Ensured, need)  ? with_.facts
     : is_granted(Grant::NewKey, need) ? keys
                                       : others)
        .push_back(std::move(need));
  }
  Term new_keys = with_.all_of(keys);
  const std::optional<bool> are_new = with_.decide(new_keys);
  if (are_new == false) return new_keys;
  if (!are_new) note({Assumption::Kind::NewKey, &rule, new_keys});
  const Simplifier::Assuming assuming(with_, new_keys);
  const Term rest = with_.all_of(others);
  if (with_.decide(rest) == true) return Term::boolean(true);
  Term checked = as_far_as_rules_say(with_, rest);
  if (with_.decide(checked) != true) return checked;
  note({Assumption::Kind::Defined, &rule, rest});
  return Term::boolean(true);
}

void Executor::note(Assumption assumption) {
  const auto is_same = [&](const Assumption& known) {
    return known.kind == assumption.kind && known.rule == assumption.rule;
  };
  if (std::ranges::none_of(assumptions, is_same)) assumptions.push_back(std::move(assumption));
}

std::optional<State> Executor::start(const Bindings& variables, const Term& counter) {
  enter(with_, {});
  Bindings values;
  const auto evaluate_all = [&] {
    for (const auto& [name, term] : variables) values[name] = with_.evaluate(term);
    return Term();
  };
  const Term needs = with_.apart(evaluate_all).needs;
  const WholeRule& start = with_.theory.start;
  Result result = result_of({.counter = counter}, start, start.outcomes[0], std::move(values));
  return assume(with_, std::move(result.state), with_.all_of({needs, result.ensured, result.needs}));
}

std::vector<Branch> Executor::use_claim(const State& state, const Claim& claim, const Match& match) {
  std::vector<Branch> branches;
  for (const Outcome& outcome : claim.outcomes) {
    enter(with_, state);
    for (Term& fact : with_.conjuncts_of(match.condition)) with_.facts.push_back(std::move(fact));
    Result result = result_of(state, claim, outcome, match.bindings);
    Term known = with_.both(match.condition, with_.both(result.ensured, result.needs));
    // The steps that the claim stands for may have used fresh values.
    if (state.counter) {
      result.state.counter = with_.symbols.new_variable("_Counter", SortId::Int);
      known = with_.both(known, with_.symbols.make(Operator::AtMost, {state.counter, result.state.counter}));
    }
    if (auto next = assume(with_, std::move(result.state), known))
      branches.push_back({std::move(*next), &claim, match.condition});
  }
  return branches;
}

}  // namespace kcore::symbolic
