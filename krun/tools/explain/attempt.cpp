#include "krun/tools/explain/attempt.hpp"

#include <algorithm>

namespace krun {
namespace {

using kcore::reference::Problem;

constexpr size_t kMaxChoices = 5000;

Problem evaluated_by(kcore::Machine& machine) {
  return {
      .evaluate = [&machine](const kcore::Pattern& pattern, const Bindings& bindings) -> kcore::reference::Evaluation {
        try {
          return {.value = machine.evaluate(pattern, bindings)};
        } catch (const kcore::UndefinedCall& fault) {
          return {.failed_call = fault.call};
        }
      }};
}

Attempt nearest_match(const kcore::Definition& definition, Problem problem, const kcore::Origin& origin) {
  problem.max_choices = kMaxChoices;
  return {match(definition.signature, problem), &origin};
}

}  // namespace

Problem problem_of(const kcore::Layout& layout, kcore::Machine& machine, const kcore::Rewrite& rule,
                   const kcore::Machine::View& view) {
  Problem problem = evaluated_by(machine);
  if (rule.condition) problem.condition = &*rule.condition;
  for (const kcore::SlotRewrite& part : rule.slots) {
    if (!view.slots[part.slot]) continue;
    // <k> comes first, since a miss there says the most.
    const auto place = part.slot == layout.k ? problem.subjects.begin() : problem.subjects.end();
    problem.subjects.insert(place, {&part.left, view.slots[part.slot], {.slot = part.slot}});
  }
  return problem;
}

Attempt attempt(const kcore::Definition& definition, const kcore::Layout& layout, kcore::Machine& machine,
                const kcore::Rewrite& rule, const kcore::Machine::View& view) {
  Attempt result = nearest_match(definition, problem_of(layout, machine, rule, view), rule.origin);
  for (const kcore::SlotRewrite& part : rule.slots) {
    result.reads_shared_cell |= view.slots[part.slot] && layout.slots[part.slot].level < view.level;
    result.changes_missed_cell |= result.miss && part.slot == result.miss->site.slot && part.right;
  }
  return result;
}

Attempt attempt(const kcore::Definition& definition, kcore::Machine& machine, const kcore::Equation& equation,
                const kcore::Term& call, const kcore::Machine::View* view) {
  Problem problem = evaluated_by(machine);
  if (equation.condition && (view != nullptr || equation.reads.empty())) problem.condition = &*equation.condition;
  for (size_t index = 0; index < equation.arguments.size(); ++index) {
    problem.subjects.push_back(
        {&equation.arguments[index], call[index], {.depth = 1, .parent = call, .argument = index}});
  }
  for (const kcore::SlotRewrite& part : equation.reads) {
    if (view == nullptr || !view->slots[part.slot]) continue;
    problem.subjects.push_back({&part.left, view->slots[part.slot], {.slot = part.slot}});
  }
  return nearest_match(definition, std::move(problem), equation.origin);
}

}  // namespace krun
