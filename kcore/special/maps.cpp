#include "kcore/special/maps.hpp"

#include <algorithm>

#include "kcore/special/calls.hpp"
#include "kcore/special/guards.hpp"
#include "kcore/term/heap.hpp"
#include "kcore/term/map.hpp"

namespace kcore::special {
namespace {

// Sharing an array longer than this turns it into a trie; see table.cpp.
constexpr uint64_t kLargeArray = 32;

bool is_record(const Term& map) { return map.word() == kEmptyMap || map.is(SymbolId::MapRecord); }
bool is_table(const Term& map) { return map.is(SymbolId::MapTable) || map.is(SymbolId::SetTable); }

Term next_key_if_any(HookContext&, Term* arguments) {
  const Term key = map_next_key(arguments[0], arguments[1].word() == kNoAnswer ? Term() : arguments[1]);
  return key ? key : Term::adopt(kNoAnswer);
}

// In the run at hand.
Term example_of_entry(const Trace& trace, ValueId table, const Term& key) {
  const std::vector<TableFacts::Change>& changes = trace.tables.changes;
  for (uint32_t change = trace.values[table].last_change; change != 0; change = changes[change].previous) {
    if (changes[change].key == key) return changes[change].value;
  }
  const Term* found = map_find(trace.values.example(table), key);
  return found != nullptr ? *found : Term();
}

ValueId record_find_in_table(Trace& trace, ValueId table, ValueId key) {
  for (const TableFacts::Entry& entry : trace.tables.entries) {
    if (entry.table == table && entry.key == key) return entry.value;
  }
  BlockBuilder& builder = trace.builder;
  Term found = example_of_entry(trace, table, trace.values.example(key));
  const bool key_is_index = trace.values.example(key).is_small() && guard_symbol(trace, key) == SymbolId::Int;
  const Register reg = builder.emit_result({.action = Action::Find,
                                            .a = builder.emit_borrowed(table),
                                            .b = builder.emit_borrowed(key),
                                            .key_is_index = key_is_index});
  builder.emit_guard(
      {.action = Action::GuardEqual, .a = reg, .b = builder.emit_constant(0), .is_negated = static_cast<bool>(found)});
  const ValueId value = found ? trace.values.computed(reg, std::move(found)) : ValueId::None;
  trace.tables.entries.push_back({table, key, value});
  return value;
}

// `result` is the record after the update, in the run at hand.
ValueId record_update_of_record(Trace& trace, ValueId record, ValueId key, ValueId value, const Term& result) {
  guard_symbol(trace, record);
  const Word name = guard_word(trace, key);
  const Shape before = guard_shape(trace, record);
  if (!result.is_node()) return trace.values.constant(result);
  const Shape after{result.node()->size};
  ValueIds fields;
  for (const Word kept : shape_keys(after)) {
    fields.push_back(kept == name ? value : trace.values.field(record, shape_position(before, kept).value_or(0)));
  }
  return record_node(trace, SymbolId::MapRecord, index_of(after), std::move(fields));
}

// The chain of updates that ends in the slot's value, first to last.
ValueIds updates_in(const Trace& trace, Location slot) {
  ValueIds updates;
  for (ValueId map = trace.slots[slot]; trace.values.is_update(map); map = trace.values[map].parent)
    updates.insert(updates.begin(), map);
  return updates;
}

// A map can be updated where it is stored if nothing else that the block knows of needs it as it was.
bool can_update_in_place(const Trace& trace, Location slot) {
  const ValueIds updates = updates_in(trace, slot);
  const ValueId map = trace.values[updates.front()].parent;
  ValueIds others = trace.slots;
  others[slot] = ValueId::None;
  for (const ValueId update : updates)
    others.insert(others.end(), {trace.values[update].key, trace.values[update].entry});
  return map == trace.stored[slot] && !trace.values.reaches(std::move(others), map);
}

// Gives whether the map is then certain to be a table.
bool emit_updates_in_place(Trace& trace, Location slot, const ValueIds& updates) {
  const ValueGraph& values = trace.values;
  BlockBuilder& builder = trace.builder;
  bool stays_table = values.knows_symbol(trace.stored[slot]) && is_table(values.example(trace.stored[slot]));
  for (const ValueId id : updates) {
    const Value& update = values[id];
    const Register key = builder.emit_borrowed(update.key);
    if (update.entry == ValueId::None) {
      builder.emit({.action = Action::Remove, .a = key, .location = slot});
      stays_table = false;
    } else {
      const bool key_is_index = stays_table && values.knows_symbol(update.key) && values.example(update.key).is_small();
      builder.emit({.action = Action::Put,
                    .a = key,
                    .b = builder.emit_owned(update.entry),
                    .key_is_index = key_is_index,
                    .location = slot});
    }
  }
  builder.may_have_deferred = true;
  return stays_table;
}

// Of what was known, only the entries at keys that cannot have been written stay good.
void carry_entries_over(Trace& trace, ValueId old_map, const ValueIds& updates, ValueId new_map) {
  const ValueGraph& values = trace.values;
  std::vector<TableFacts::Entry>& entries = trace.tables.entries;
  std::erase_if(entries, [&](const TableFacts::Entry& entry) {
    return entry.table != old_map || values.reaches({entry.key, entry.value}, old_map);
  });
  for (TableFacts::Entry& entry : entries) entry.table = new_map;
  for (const ValueId id : updates) {
    const ValueId key = values[id].key;
    std::erase_if(entries, [&](const TableFacts::Entry& entry) {
      return !values.are_constants(std::array{entry.key, key}) || values.example(entry.key) == values.example(key);
    });
    entries.push_back({new_map, key, values[id].entry});
  }
}

void record_update_in_place(Trace& trace, Location slot) {
  const ValueIds updates = updates_in(trace, slot);
  const bool stays_table = emit_updates_in_place(trace, slot, updates);
  const ValueId map = trace.values.add({.kind = Value::Kind::Stored,
                                        .location = slot,
                                        .symbol_since = stays_table ? 0 : kNever,
                                        .last_change = trace.values[updates.back()].last_change,
                                        .example = trace.values.example(updates.back())});
  carry_entries_over(trace, trace.stored[slot], updates, map);
  trace.slots[slot] = trace.stored[slot] = map;
}

}  // namespace

ValueId record_find(Trace& trace, ValueId map, ValueId key) {
  ValueGraph& values = trace.values;
  for (; values.is_update(map); map = values[map].parent) {
    if (guard_equal(trace, key, values[map].key)) return values[map].entry;
  }
  if (values.is_constant(map) && values.is_constant(key)) {
    const Term* found = map_find(values.example(map), values.example(key));
    return found != nullptr ? values.constant(*found) : ValueId::None;
  }
  guard_symbol(trace, map);
  if (is_table(values.example(map))) return record_find_in_table(trace, map, key);
  if (!values.example(map).is_node()) return ValueId::None;
  if (!is_record_key(values.example(key).word())) {
    guard_symbol(trace, key);
    return ValueId::None;
  }
  const Word name = guard_word(trace, key);
  const std::optional<size_t> position = shape_position(guard_shape(trace, map), name);
  return position ? values.field(map, *position) : ValueId::None;
}

ValueId record_next_key(Trace& trace, ValueId map, ValueId previous) {
  ValueGraph& values = trace.values;
  guard_symbol(trace, map);
  if (is_table(values.example(map))) {
    if (values[map].last_change != 0) throw AbortTrace();
    static constexpr Hook kHook{"next key", 2, next_key_if_any};
    static const Instruction kNextKey = instruction_for(kHook);
    const ValueId after = values.example(previous) ? previous : values.constant(Term::adopt(kNoAnswer));
    return record_partial_call(trace, kNextKey, std::array{map, after});
  }
  guard_shape(trace, map);
  const Term key = map_next_key(values.example(map), values.example(previous));
  return key ? values.constant(key) : ValueId::None;
}

ValueId record_update(Trace& trace, ValueId map, ValueId key, ValueId value) {
  ValueGraph& values = trace.values;
  trace.builder.emit_copy_if_update(key);
  if (value != ValueId::None) trace.builder.emit_copy_if_update(value);
  // With these two guards, an update in place is one store into the array.
  if (!values.is_update(map) && is_table(values.example(map)) && values.example(key).is_small()) {
    guard_symbol(trace, map);
    guard_symbol(trace, key);
  }
  const Term before = values.example(map);
  const Term name = values.example(key);
  const Term entry = value == ValueId::None ? Term() : values.example(value);
  Value result{.kind = Value::Kind::Update, .parent = map, .key = key, .entry = value, .example = before};
  if (is_table(before) && static_cast<TableNode*>(before.node())->dense_limit > kLargeArray) {
    result.last_change = trace.tables.changes.size();
    trace.tables.changes.push_back({name, entry, values[map].last_change});
    return values.add(std::move(result));
  }
  result.example = entry ? map_put(before, name, entry) : map_remove(before, name);
  const bool stays_record = is_record(before) && is_record(result.example) && is_record_key(name.word());
  if (stays_record && !values.is_update(map)) return record_update_of_record(trace, map, key, value, result.example);
  return values.add(std::move(result));
}

void record_updates_of_slots(Trace& trace) {
  // Copying can still fail a guard, so it comes before anything is changed.
  for (Location slot = 0; slot < trace.slots.size(); ++slot) {
    if (trace.values.is_update(trace.slots[slot]) && !can_update_in_place(trace, slot))
      trace.builder.emit_copy_if_update(trace.slots[slot]);
  }
  for (Location slot = 0; slot < trace.slots.size(); ++slot) {
    if (trace.values.is_update(trace.slots[slot])) record_update_in_place(trace, slot);
  }
}

}  // namespace kcore::special
