#include "kcore/special/builtins.hpp"

#include <algorithm>

#include "kcore/match/collection_hooks.hpp"
#include "kcore/special/calls.hpp"
#include "kcore/special/guards.hpp"
#include "kcore/special/maps.hpp"
#include "kcore/term/map.hpp"

namespace kcore::special {
namespace {

bool is_one_of(const Hook& hook, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, hook.name) != names.end();
}

// No term holds one of these, so they can stand for the values of a record.
constexpr uint32_t kFirstStandIn = 2;
bool is_stand_in(const Term& term) { return term.is(SymbolId::Hole) && term.word() >> 32 >= kFirstStandIn; }

// A constant for virtual links on an empty list, and for a record.
ValueId record_size(Trace& trace, const Instruction& instruction, ValueId collection) {
  ValueGraph& values = trace.values;
  int64_t links = 0;
  ValueId rest = collection;
  for (; values.is_virtual(rest) && values[rest].symbol == SymbolId::ListLink; rest = values.field(rest, 1)) ++links;
  if (values.is_update(rest)) return record_call(trace, instruction, std::array{collection});
  const SymbolId symbol = guard_symbol(trace, rest);
  if (!values.example(rest).is_node()) return values.constant(Term::small(links));
  if (symbol != SymbolId::MapRecord) return record_call(trace, instruction, std::array{collection});
  return values.constant(Term::small(std::ssize(shape_keys(guard_shape(trace, rest)))));
}

// The operand as a constant. If it is a record, its values go to `stood_for`, and stand-ins take their places.
ValueId guard_keys(Trace& trace, ValueId operand, ValueIds& stood_for) {
  Term map = trace.values.example(operand);
  if (guard_symbol(trace, operand) == SymbolId::MapRecord) {
    const std::span<const Word> shaped = shape_keys(guard_shape(trace, operand));
    const std::vector<Word> keys(shaped.begin(), shaped.end());
    for (uint32_t position = 0; position < keys.size(); ++position) {
      const Word stand_in = immediate(SymbolId::Hole, kFirstStandIn + stood_for.size());
      map = map_put(std::move(map), view(keys[position]), Term::adopt(stand_in));
      stood_for.push_back(trace.values.field(operand, position));
    }
  }
  return trace.values.constant(std::move(map));
}

// The builtin never looks at a map's values. So once the shapes are known it can run now, on stand-ins for them.
ValueId record_rearrangement(Trace& trace, const Instruction& instruction, std::span<const ValueId> operands) {
  ValueGraph& values = trace.values;
  const auto is_known_or_record = [&](ValueId id) {
    const Term& map = values.example(id);
    return !values.is_update(id) && (values.is_constant(id) || !map.is_node() || map.is(SymbolId::MapRecord));
  };
  if (!std::ranges::all_of(operands, is_known_or_record)) return record_call(trace, instruction, operands);

  ValueIds stood_for;
  ValueIds constants;
  for (const ValueId operand : operands) constants.push_back(guard_keys(trace, operand, stood_for));
  const ValueId result = record_call(trace, instruction, constants);
  const Term map = values.example(result);
  if (map.is(SymbolId::MapTable)) return record_call(trace, instruction, operands);
  if (!map.is(SymbolId::MapRecord)) return result;

  ValueIds fields;
  for (const auto& [key, value] : map_entries(map)) {
    fields.push_back(is_stand_in(value) ? stood_for[(value.word() >> 32) - kFirstStandIn] : values.constant(value));
  }
  return record_node(trace, SymbolId::MapRecord, map.node()->size, std::move(fields));
}

}  // namespace

ValueId record_builtin(Trace& trace, const Instruction& instruction, std::span<const ValueId> operands) {
  const Hook& hook = *instruction.hook;
  if (trace.values.are_constants(operands)) return record_call(trace, instruction, operands);
  if (&hook == &collection_hooks::kSize || is_one_of(hook, {"MAP.size", "SET.size", "LIST.size"})) {
    return record_size(trace, instruction, operands[0]);
  }
  if (hook.name == "MAP.lookupOrDefault") {
    const ValueId found = record_find(trace, operands[0], operands[1]);
    return found == ValueId::None ? operands[2] : found;
  }
  if (&hook == &collection_hooks::kMapUnion ||
      is_one_of(hook, {"MAP.concat", "MAP.updateAll", "MAP.removeAll", "MAP.keys", "MAP.keys_list", "MAP.choice"})) {
    return record_rearrangement(trace, instruction, operands);
  }
  return record_call(trace, instruction, operands);
}

}  // namespace kcore::special
