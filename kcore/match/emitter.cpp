#include "kcore/match/emitter.hpp"

#include "kcore/match/right_side.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {
namespace {

Instruction indexed(Op op, uint32_t to, uint32_t from, uint64_t index) {
  Instruction instruction{.op = op, .to = to, .from = from};
  instruction.index = static_cast<uint32_t>(index);
  return instruction;
}

Instruction with_word(Op op, uint32_t to, Word word) {
  Instruction instruction{.op = op, .to = to};
  instruction.word = word;
  return instruction;
}

}  // namespace

uint32_t Emitter::allocate(uint32_t count) {
  facts_.free_register += count;
  code_.need_registers(facts_.free_register);
  return facts_.free_register - count;
}

uint32_t Emitter::load(PlaceId id) {
  if (const auto reg = facts_.about(id).reg) return *reg;
  const Place place = code_.places()[id];
  if (place.load == Op::Copy) return place.index;
  const uint32_t from = place.parent == PlaceId::None ? 0 : load(place.parent);
  const uint32_t to = allocate();
  emit(place.load == Op::Borrow ? with_word(Op::Borrow, to, place.index) : indexed(place.load, to, from, place.index));
  facts_[id].reg = to;
  return to;
}

void Emitter::plan(const Expression& expression, uint32_t to, const Clause& clause) {
  if (expression->is(Op::Constant)) return emit(with_word(Op::Constant, to, code_.keep(expression->constant)));
  if (expression->is(Op::Copy)) {
    const Place place = code_.places()[expression->place];
    if (place.load == Op::Field && !facts_.about(expression->place).reg) {
      return emit(indexed(Op::CopyField, to, load(place.parent), place.index));
    }
    return emit({.op = Op::Copy, .to = to, .from = load(expression->place)});
  }
  Instruction instruction = expression->instruction;
  instruction.to = to;
  instruction.count = expression->operands.size();
  instruction.from = allocate(instruction.count);
  instruction.clause = &clause;
  // A map that is updated goes last, so that operands which read it are done with it by then.
  const bool updates = updates_map(instruction.op);
  for (uint32_t turn = 0; turn < instruction.count; ++turn) {
    const uint32_t index = (turn + updates) % instruction.count;
    plan(expression->operands[index], instruction.from + index, clause);
  }
  planned_.push_back(instruction);
}

void Emitter::emit_planned_operations() {
  for (Instruction& instruction : std::exchange(planned_, {})) {
    instruction.frame = facts_.free_register;
    emit(instruction);
  }
}

uint32_t Emitter::compute(const Expression& expression, const Clause& clause) {
  const uint32_t result = allocate();
  plan(expression, result, clause);
  emit_planned_operations();
  return result;
}

void Emitter::keep(const Pattern& call, Expression value, const Clause& clause) {
  const PlaceId place = code_.places().unique({Op::Keep});
  const uint32_t reg = compute(value, clause);
  emit({.op = Op::Keep, .from = reg});
  facts_[place].reg = reg;
  facts_.kept.push_back({&call, std::move(value), place});
}

void Emitter::forget_kept(size_t outer) {
  for (const Facts::Kept& kept : std::span(facts_.kept).subspan(outer))
    emit({.op = Op::Forget, .from = load(kept.place)});
}

void Emitter::bind_fresh_variables(const Clause& clause, Bindings& bindings) {
  std::vector<const Pattern*> variables;
  if (clause.result) collect_variables(*clause.result, variables);
  for (const Clause::SlotPattern& write : clause.writes) collect_variables(*write.pattern, variables);
  for (const Pattern* variable : variables) {
    if (!variable->name.starts_with('!') || find_binding(bindings, variable->name)) continue;
    const PlaceId counter = code_.places().unique({Op::Fresh});
    load(counter);
    Expression value = value_at(counter);
    if (variable->sort != SortId::Int) {
      const auto generator = code_.rules().fresh_generators.find(variable->sort);
      if (generator == code_.rules().fresh_generators.end()) {
        throw Error(variable->span, "the sort " + code_.signature().name(variable->sort) + " has no fresh values");
      }
      value = operation(code_.application(generator->second), {value});
    }
    bindings.push_back({variable->name, std::move(value)});
  }
}

void Emitter::give_result(const Clause& clause, const Bindings& bindings, const Pattern* right_side) {
  const auto arity = static_cast<uint32_t>(function_.argument_sorts.size());
  const uint32_t result = allocate();
  if (right_side) plan(compile_term(code_, clause, bindings, *right_side), result, clause);
  forget_kept();
  if (right_side) {
    if (arity > 0) emit({.op = Op::Release, .count = arity});
    emit_planned_operations();
  } else {
    Instruction build{.op = Op::Build, .to = result, .from = 0, .count = arity};
    build.symbol = clause.builds;
    emit(build);
  }
  Instruction& last = instructions_.back();
  if (last.op == Op::Call) {
    last.op = Op::TailCall;
  } else {
    emit({.op = Op::Return, .from = result});
  }
}

void Emitter::write_slots(const Clause& clause, const Bindings& bindings, std::span<const Pattern* const> right_sides) {
  const bool is_query = !function_.argument_sorts.empty();
  const uint32_t first = allocate(clause.writes.size());
  uint32_t reg = first;
  for (size_t index = 0; index < right_sides.size(); ++index) {
    const bool as_stack = !is_query && holds_stack(code_.rules().layout.slots[clause.writes[index].slot]);
    plan((as_stack ? compile_stack : compile_term)(code_, clause, bindings, *right_sides[index]), reg++, clause);
  }
  std::vector<Instruction> reports;
  for (size_t index = 0; index < clause.reported.size(); ++index) {
    if (!find_binding(bindings, clause.reported[index]->name)) continue;
    const uint32_t value = allocate();
    plan(compile_term(code_, clause, bindings, *clause.reported[index]), value, clause);
    reports.push_back(indexed(Op::SetSlot, 0, value, code_.rules().layout.slots.size() + index));
  }
  if (function_.kind == Function::Kind::Step) forget_kept();
  for (const Clause::SlotPattern& write : clause.writes) {
    if (function_.kind == Function::Kind::Step && !code_.is_read_by_functions(write.slot)) {
      emit(indexed(Op::ReleaseSlot, 0, 0, index_of(write.slot)));
    }
  }
  emit_planned_operations();
  reg = first;
  for (const Clause::SlotPattern& write : clause.writes) emit(indexed(Op::SetSlot, 0, reg++, index_of(write.slot)));
  for (const Instruction& report : reports) emit(report);
  if (function_.kind == Function::Kind::Step) emit({.op = Op::Done, .clause = &clause});
}

void Emitter::apply(const Row& row, std::span<const Pattern* const> right_sides) {
  const Clause& clause = *row.clause;
  Bindings bindings = row.bindings;
  bind_fresh_variables(clause, bindings);
  if (function_.kind != Function::Kind::Value) return write_slots(clause, bindings, right_sides);
  if (code_.options().profile && clause.number != Clause::kUnnumbered) emit({.op = Op::Count, .clause = &clause});
  give_result(clause, bindings, right_sides.empty() ? nullptr : right_sides[0]);
}

}  // namespace kcore
