// Steps as events. A run without a listener never comes here.
#include "kcore/machine/parts.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {
namespace {

// Outermost first.
std::vector<Term> instances_in_focus(Slots slots) {
  std::vector<Term> instances(slots.depth());
  for (size_t level = instances.size(); level-- > 0;) {
    instances[level] = slots.take_focus();
    if (level > 0) slots.add_instance(instances[level]);
  }
  return instances;
}

}  // namespace

Machine::View Machine::Parts::view_of(const Slots& focus) const {
  View view{focus.depth()};
  for (const SlotId slot : rules.layout.slots.ids()) {
    view.slots.add(focus[slot] && holds_stack(rules.layout.slots[slot]) ? from_stack(focus[slot]) : focus[slot]);
  }
  return view;
}

const Function& Machine::Parts::reporting_rewrites(Function::Kind kind) {
  const Function& function = code.rewrites(slots.depth(), kind, true);
  for (const Clause* clause : function.clauses) {
    written.resize(std::max(written.size(), rules.layout.slots.size() + clause->reported.size()));
  }
  return function;
}

reference::Bindings Machine::Parts::take_bindings(const Clause& clause) {
  reference::Bindings bindings;
  for (size_t index = 0; index < clause.reported.size(); ++index) {
    Term& value = written[rules.layout.slots.size() + index];
    if (value) bindings.emplace(clause.reported[index]->name, std::exchange(value, {}));
  }
  return bindings;
}

StepEvent Machine::Parts::describe_step(const Clause& clause, reference::Bindings bindings, Slots before,
                                        Slots after) const {
  StepEvent event{.rewrite = clause.number, .bindings = std::move(bindings)};
  streams.show_buffers(before);
  streams.show_buffers(after);

  const View old_contents = view_of(before);
  const View new_contents = view_of(after);
  for (const SlotId slot : rules.layout.slots.ids()) {
    const Term& was = old_contents.slots[slot];
    const Term& is = new_contents.slots[slot];
    // Showing a stream builds its list anew.
    if (!is || was.word() == is.word() || (streams.has_cell_in(slot) && was == is)) continue;
    event.changes.push_back({slot, was, is});
  }

  const std::vector<Term> survivors = instances_in_focus(std::move(after));
  for (Term& instance : instances_in_focus(std::move(before))) {
    const size_t level = event.focus.size();
    event.focus.push_back({std::move(instance), level < survivors.size() ? survivors[level] : Term()});
  }
  return event;
}

void Machine::Parts::take_observed_step(const StepListener& listener) {
  Slots before = slots;
  Batch none;
  const Clause* clause = step_plainly(reporting_rewrites(Function::Kind::Step), &before, none);
  if (clause == nullptr) return turns.end_turn();
  for (const Clause::SlotPattern& write : clause->writes)
    slots[write.slot] = std::exchange(written[index_of(write.slot)], {});
  reference::Bindings bindings = take_bindings(*clause);
  finish_step(*clause);

  const StepEvent event = describe_step(*clause, std::move(bindings), before, slots);
  const SlotRestorer restorer(slots);
  slots = before;
  listener(event);
}

}  // namespace kcore
