// Builtins that a block can see through, so that they cost it no call.
#include <algorithm>

#include "kcore/match/collection_hooks.hpp"
#include "kcore/special/trace.hpp"
#include "kcore/term/map.hpp"

namespace kcore::special {
namespace {

bool is_one_of(const Hook& hook, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, hook.name) != names.end();
}

// No term holds one of these, so they can stand for the values of a record.
constexpr uint32_t kFirstStandIn = 2;
bool is_stand_in(const Term& term) { return term.is(SymbolId::Hole) && term.word() >> 32 >= kFirstStandIn; }

}  // namespace

ValueId Trace::builtin(const Instruction& instruction, std::span<const ValueId> operands) {
  const Hook& hook = *instruction.hook;
  if (std::ranges::all_of(operands, [&](ValueId id) { return is_constant(id); })) return call(instruction, operands);
  if (&hook == &collection_hooks::kSize || is_one_of(hook, {"MAP.size", "SET.size", "LIST.size"})) {
    return size_of(instruction, operands[0]);
  }
  if (hook.name == "MAP.lookupOrDefault") {
    const ValueId found = find(operands[0], operands[1]);
    return found == ValueId::None ? operands[2] : found;
  }
  if (is_one_of(hook, {"INT.emod", "INT.ediv"})) return divide_naturals(instruction, operands[0], operands[1]);
  if (&hook == &collection_hooks::kMapUnion ||
      is_one_of(hook, {"MAP.concat", "MAP.updateAll", "MAP.removeAll", "MAP.keys", "MAP.keys_list", "MAP.choice"})) {
    return rearrange_records(instruction, operands);
  }
  return call(instruction, operands);
}

// Among natural numbers the Euclidean division is the machine's.
ValueId Trace::divide_naturals(const Instruction& instruction, ValueId left, ValueId right) {
  static constexpr Instruction kDivide{.op = Op::Divide, .count = 2};
  static constexpr Instruction kRemainder{.op = Op::Remainder, .count = 2};
  const auto is_at_least = [&](ValueId id, int64_t least) {
    return example(id).is_small() && example(id).small_value() >= least;
  };
  if (!is_at_least(left, 0) || !is_at_least(right, 1)) return call(instruction, std::array{left, right});
  symbol(left);
  compare(Op::GreaterOrEqual, left, constant(Term::small(0)));
  return arithmetic(instruction.hook->name == "INT.ediv" ? kDivide : kRemainder, left, right);
}

// The builtin never looks at a map's values. So once the shapes are known it can run now, on stand-ins for them.
ValueId Trace::rearrange_records(const Instruction& instruction, std::span<const ValueId> operands) {
  const auto is_known_or_record = [&](ValueId id) {
    const Term& map = example(id);
    return at(id).kind != Value::Kind::Update && (is_constant(id) || !map.is_node() || map.is(SymbolId::MapRecord));
  };
  if (!std::ranges::all_of(operands, is_known_or_record)) return call(instruction, operands);
  ValueIds values;
  ValueIds blinded;
  for (const ValueId operand : operands) {
    Term map = example(operand);
    if (symbol(operand) == SymbolId::MapRecord) {
      const std::span<const Word> shaped = shape_keys(shape(operand));
      const std::vector<Word> keys(shaped.begin(), shaped.end());
      for (uint32_t index = 0; index < keys.size(); ++index) {
        const Word stand_in = immediate(SymbolId::Hole, kFirstStandIn + values.size());
        map = map_put(std::move(map), view(keys[index]), Term::adopt(stand_in));
        values.push_back(field(operand, index));
      }
    }
    blinded.push_back(constant(std::move(map)));
  }
  const ValueId result = call(instruction, blinded);
  const Term map = example(result);
  if (map.is(SymbolId::MapTable)) return call(instruction, operands);
  if (!map.is(SymbolId::MapRecord)) return result;
  ValueIds fields;
  for (const auto& [key, value] : map_entries(map)) {
    fields.push_back(is_stand_in(value) ? values[(value.word() >> 32) - kFirstStandIn] : constant(value));
  }
  return node(SymbolId::MapRecord, map.node()->size, std::move(fields));
}

}  // namespace kcore::special
