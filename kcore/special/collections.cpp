// Computations, lists and maps over symbolic values.
#include <algorithm>

#include "kcore/special/trace.hpp"
#include "kcore/term/heap.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore::special {
namespace {

using Kind = Value::Kind;

// What the two hooks below give for no answer. No collection holds it.
constexpr Word kNothing = immediate(SymbolId::Hole, 1);
// Sharing an array longer than this turns it into a trie; see table.cpp.
constexpr uint64_t kLargeArray = 32;

// A negative index counts from the back.
Term item_or_nothing(HookContext&, Term* arguments) {
  const auto size = static_cast<int64_t>(list_size(arguments[0]));
  const int64_t index = arguments[1].small_value();
  return index < size && -index <= size ? list_at(arguments[0], index < 0 ? size + index : index)
                                        : Term::adopt(kNothing);
}

Term next_key_or_nothing(HookContext&, Term* arguments) {
  const Term key = map_next_key(arguments[0], arguments[1].word() == kNothing ? Term() : arguments[1]);
  return key ? key : Term::adopt(kNothing);
}

Instruction instruction_for(const Hook& hook) {
  Instruction instruction{.op = Op::Hook, .count = hook.arity};
  instruction.hook = &hook;
  return instruction;
}

bool is_record(const Term& map) { return map.word() == kEmptyMap || map.is(SymbolId::MapRecord); }
bool is_table(const Term& map) { return map.is(SymbolId::MapTable) || map.is(SymbolId::SetTable); }

Term updated(const Term& map, const Term& key, const Term& value) {
  return value ? map_put(map, key, value) : map_remove(map, key);
}

}  // namespace

ValueId Trace::call_or_nothing(const Instruction& instruction, std::initializer_list<ValueId> operands) {
  const ValueId result = call(instruction, operands);
  return is(result, kNothing) ? ValueId::None : result;
}

ValueId Trace::push_all(ValueId computation, ValueId stack) {
  const SymbolId top = symbol(computation);
  if (top == SymbolId::EmptySequence) return stack;
  if (top != SymbolId::Sequence) return node(SymbolId::Sequence, 2, {computation, stack});
  if (is_constant(stack) && example(stack).word() == kEmptySequence) return computation;
  // What has been built here is short, and is followed item by item; a captured continuation may be any length.
  constexpr size_t kShort = 8;
  size_t length = 0;
  for (const Term* rest = &example(computation); rest->is_node() && length <= kShort; rest = &(*rest)[1]) ++length;
  if (at(computation).kind == Kind::Node || length <= kShort) {
    const ValueId rest = push_all(field(computation, 1), stack);
    return node(SymbolId::Sequence, 2, {field(computation, 0), rest});
  }
  static constexpr Instruction kPushAll{.op = Op::PushAll, .count = 2};
  return call(kPushAll, std::array{computation, stack});
}

ValueId Trace::from_stack(ValueId stack) {
  if (symbol(stack) != SymbolId::Sequence) return stack;
  return symbol(field(stack, 1)) == SymbolId::Sequence ? stack : field(stack, 0);
}

ValueId Trace::item(ValueId list, uint32_t index, bool from_back) {
  for (; !from_back && symbol(list) == SymbolId::ListLink; list = field(list, 1), --index) {
    if (index == 0) return field(list, 0);
  }
  if (symbol(list) == SymbolId::EmptyList) return ValueId::None;
  static constexpr Hook kHook{"item", 2, item_or_nothing};
  static const Instruction kItem = instruction_for(kHook);
  return call_or_nothing(kItem, {list, constant(Term::small(from_back ? -1 - int64_t{index} : index))});
}

ValueId Trace::drop_first(ValueId list) {
  static constexpr Instruction kDropFirst{.op = Op::DropFirst, .count = 1};
  // A link that knows its tree must hand that on; see list.cpp.
  const bool is_plain_link = symbol(list) == SymbolId::ListLink && (at(list).kind == Kind::Node || !example(list)[2]);
  return is_plain_link ? field(list, 1) : call(kDropFirst, std::array{list});
}

ValueId Trace::size_of(const Instruction& instruction, ValueId collection) {
  int64_t links = 0;
  ValueId rest = collection;
  for (; at(rest).kind == Kind::Node && at(rest).symbol == SymbolId::ListLink; rest = field(rest, 1)) ++links;
  if (!example(rest).is_node() && at(rest).kind != Kind::Update) {
    symbol(rest);
    return constant(Term::small(links));
  }
  if (at(rest).kind == Kind::Update || symbol(rest) != SymbolId::MapRecord)
    return call(instruction, std::array{collection});
  return constant(Term::small(std::ssize(shape_keys(shape(rest)))));
}

ValueId Trace::find(ValueId map, ValueId key) {
  for (; at(map).kind == Kind::Update; map = at(map).parent) {
    if (equal(key, at(map).fields[0])) return at(map).fields[1];
  }
  if (is_constant(map) && is_constant(key)) {
    const Term* found = map_find(example(map), example(key));
    return found ? constant(*found) : ValueId::None;
  }
  symbol(map);
  if (is_table(example(map))) return find_in_table(map, key);
  if (!example(map).is_node()) return ValueId::None;
  if (!is_record_key(example(key).word())) {
    symbol(key);
    return ValueId::None;
  }
  const Word name = word(key);
  const std::optional<size_t> position = shape_position(shape(map), name);
  return position ? field(map, *position) : ValueId::None;
}

ValueId Trace::find_in_table(ValueId table, ValueId key) {
  for (const Entry& entry : entries_) {
    if (entry.table == table && entry.key == key) return entry.value;
  }
  uint32_t change = at(table).last_change;
  while (change != 0 && !(changes_[change].key == example(key))) change = changes_[change].previous;
  const Term* real = map_find(example(table), example(key));
  Term found = change != 0 ? changes_[change].value : real ? *real : Term();

  const bool is_index = example(key).is_small() && symbol(key) == SymbolId::Int;
  const Register reg = emit({.action = Action::Find, .a = borrowed(table), .b = borrowed(key), .word = is_index}, true);
  require(found ? Action::RequireUnequal : Action::RequireEqual, reg, emit_constant(0));
  const ValueId value = found ? computed(reg, std::move(found)) : ValueId::None;
  entries_.push_back({table, key, value});
  return value;
}

ValueId Trace::next_key(ValueId map, ValueId previous) {
  const bool is_first = !example(previous);
  symbol(map);
  if (is_table(example(map))) {
    if (at(map).last_change != 0) throw Opaque();
    static constexpr Hook kHook{"next key", 2, next_key_or_nothing};
    static const Instruction kNextKey = instruction_for(kHook);
    return call_or_nothing(kNextKey, {map, is_first ? constant(Term::adopt(kNothing)) : previous});
  }
  shape(map);
  const Term key = map_next_key(example(map), example(previous));
  return key ? constant(key) : ValueId::None;
}

ValueId Trace::update_record(ValueId record, ValueId key, ValueId value, const Term& result) {
  symbol(record);
  const Word name = word(key);
  const Shape before = shape(record);
  if (!result.is_node()) return constant(result);
  const Shape after{result.node()->size};
  ValueIds fields;
  for (const Word kept : shape_keys(after))
    fields.push_back(kept == name ? value : field(record, *shape_position(before, kept)));
  return node(SymbolId::MapRecord, index_of(after), std::move(fields));
}

ValueId Trace::update(ValueId map, ValueId key, ValueId value) {
  for (const ValueId part : {key, value}) {
    if (part != ValueId::None && at(part).kind == Kind::Update) copy_updated_map(part);
  }
  if (at(map).kind != Kind::Update && is_table(example(map)) && example(key).is_small()) {
    symbol(map);
    symbol(key);
  }
  const Term entry = value == ValueId::None ? Term() : example(value);
  Value result{.kind = Kind::Update, .parent = map, .fields = {key, value}, .example = example(map)};
  if (is_table(result.example) && static_cast<TableNode*>(result.example.node())->dense_limit > kLargeArray) {
    result.last_change = changes_.size();
    changes_.push_back({example(key), entry, at(map).last_change});
    return add(std::move(result));
  }
  result.example = updated(example(map), example(key), entry);
  const bool stays_record = is_record(example(map)) && is_record(result.example) && is_record_key(example(key).word());
  if (stays_record && at(map).kind != Kind::Update) return update_record(map, key, value, result.example);
  return add(std::move(result));
}

void Trace::copy_updated_map(ValueId update) {
  static constexpr Instruction kPut{.op = Op::Put, .count = 3};
  static constexpr Instruction kRemove{.op = Op::Remove, .count = 2};
  const ValueIds entry = at(update).fields;
  boost::container::small_vector<Register, 3> operands{borrowed(at(update).parent), borrowed(entry[0])};
  if (entry[1] != ValueId::None) operands.push_back(borrowed(entry[1]));
  for (size_t index = 0; index < operands.size(); ++index)
    emit({.action = Action::SetOperand, .a = operands[index], .word = index});
  const Word instruction = reinterpret_cast<Word>(operands.size() == 3 ? &kPut : &kRemove);
  may_have_deferred_ = true;
  const Register reg = emit({.action = Action::Call, .word = instruction, .exit = exit_here()}, true);
  Value& value = at(update);
  value.kind = Kind::Computed;
  value.reg = reg;
  value.parent = ValueId::None;
  value.fields.clear();
}

bool Trace::reaches(std::vector<ValueId> roots, ValueId wanted) const {
  std::vector<bool> seen(block_->values.size());
  while (!roots.empty()) {
    const ValueId id = roots.back();
    roots.pop_back();
    if (id == wanted) return true;
    if (id == ValueId::None || seen[index_of(id)]) continue;
    seen[index_of(id)] = true;
    const Value& value = (*this)[id];
    roots.push_back(value.parent);
    if (value.kind == Kind::Node || value.kind == Kind::Update)
      roots.insert(roots.end(), value.fields.begin(), value.fields.end());
  }
  return false;
}

// A map can be updated where it is stored if nothing else that the block knows of needs it as it was.
bool Trace::can_update_in_place(Location slot) const {
  std::vector<ValueId> others = slots_;
  others[slot] = ValueId::None;
  ValueId map = slots_[slot];
  for (; (*this)[map].kind == Kind::Update; map = (*this)[map].parent) {
    others.insert(others.end(), (*this)[map].fields.begin(), (*this)[map].fields.end());
  }
  return map == stored_[slot] && !reaches(std::move(others), map);
}

void Trace::update_in_place(Location slot) {
  const ValueId last = slots_[slot];
  std::vector<ValueIds> updates;
  for (ValueId map = last; map != stored_[slot]; map = at(map).parent) updates.insert(updates.begin(), at(map).fields);
  bool stays_table = knows_symbol(stored_[slot]) && is_table(example(stored_[slot]));
  for (const ValueIds& entry : updates) {
    const bool removes = entry[1] == ValueId::None;
    const Register key = borrowed(entry[0]);
    const bool is_index = stays_table && knows_symbol(entry[0]) && example(entry[0]).is_small();
    emit({.action = removes ? Action::Remove : Action::Put,
          .a = key,
          .b = removes ? Register::None : owned(entry[1]),
          .count = is_index,
          .word = slot});
    stays_table &= !removes;
  }
  may_have_deferred_ = true;
  const ValueId map = add({.kind = Kind::Stored,
                           .index = slot,
                           .symbol_since = stays_table ? 0 : kNever,
                           .last_change = at(last).last_change,
                           .example = example(last)});

  // Of what was known, only the entries at keys that cannot have been written stay good.
  const auto differs = [&](ValueId one, ValueId other) {
    return is_constant(one) && is_constant(other) && !(example(one) == example(other));
  };
  std::erase_if(entries_, [&](const Entry& entry) {
    return entry.table != stored_[slot] || reaches({entry.key, entry.value}, entry.table);
  });
  for (Entry& entry : entries_) entry.table = map;
  for (const ValueIds& written : updates) {
    std::erase_if(entries_, [&](const Entry& entry) { return !differs(entry.key, written[0]); });
    entries_.push_back({map, written[0], written[1]});
  }
  slots_[slot] = stored_[slot] = map;
}

}  // namespace kcore::special
