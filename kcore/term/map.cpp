#include "kcore/term/map.hpp"

#include "kcore/term/record.hpp"
#include "kcore/term/table.hpp"

namespace kcore {
namespace {

bool is_table(const Term& map) { return map.is_node() && map.node()->symbol != SymbolId::MapRecord; }
Shape shape_of(const Term& record) { return record.is_node() ? Shape{record.node()->size} : Shape::Empty; }

// A record of `shape`, which has the same keys as the old one but for one more or one fewer at `position`.
Term reshaped(const Term& record, Shape shape, size_t position, Term value) {
  const size_t count = index_of(shape) & kShapeCountMask;
  if (count == 0) return empty_map();
  const size_t old_count = map_size(record);
  Node* node = allocate_node(SymbolId::MapRecord, index_of(shape), count);
  Term* target = node->fields();
  for (size_t index = 0; index < position; ++index) new (target++) Term(record[index]);
  if (value) new (target++) Term(std::move(value));
  for (size_t index = position + (count <= old_count); index < old_count; ++index) new (target++) Term(record[index]);
  return Term::adopt(node);
}

void for_each_entry(const Term& map, const std::function<void(const Term&, const Term&)>& visit) {
  if (is_table(map)) return table_for_each(map, visit);
  const std::span<const Word> keys = shape_keys(shape_of(map));
  for (size_t index = 0; index < keys.size(); ++index) visit(view(keys[index]), map[index]);
}

Term as_table(const Term& record) {
  Term table = new_table(is_set(record) ? SymbolId::SetTable : SymbolId::MapTable);
  for_each_entry(record, [&](const Term& key, const Term& value) { table = table_put(std::move(table), key, value); });
  return table;
}

}  // namespace

bool is_map(const Term& term) {
  return term.word() == kEmptyMap || term.is(SymbolId::MapRecord) || term.is(SymbolId::MapTable);
}

bool is_set(const Term& term) { return term.word() == kEmptySet || term.is(SymbolId::SetTable); }

bool is_array(const Term& term) {
  return (term.is(SymbolId::MapTable) || term.is(SymbolId::SetTable)) &&
         static_cast<TableNode*>(term.node())->dense_limit > 0;
}

size_t map_size(const Term& map) {
  return is_table(map) ? map.node()->size : index_of(shape_of(map)) & kShapeCountMask;
}

[[gnu::flatten]] const Term* map_find(const Term& map, const Term& key) {
  if (is_table(map)) return table_find(map, key);
  const auto position = shape_position(shape_of(map), key.word());
  return position ? &map[*position] : nullptr;
}

Term map_put(Term map, Term key, Term value) {
  if (is_table(map)) return table_put(std::move(map), std::move(key), std::move(value));
  if (const auto position = shape_position(shape_of(map), key.word())) {
    if (!map.is_unique()) return reshaped(map, shape_of(map), *position, std::move(value));
    map.node()->fields()[*position] = std::move(value);
    map.node()->hash = 0;
    return map;
  }
  if (is_record_key(key.word()) && map.word() != kEmptySet) {
    if (const auto shape = shape_toggling(shape_of(map), key.word())) {
      return reshaped(map, *shape, *shape_position(*shape, key.word()), std::move(value));
    }
  }
  return table_put(as_table(map), std::move(key), std::move(value));
}

Term map_remove(Term map, const Term& key) {
  if (!map_find(map, key)) return map;
  if (map_size(map) == 1) return is_set(map) ? empty_set() : empty_map();
  if (is_table(map)) return table_remove(std::move(map), key);
  const auto shape = shape_toggling(shape_of(map), key.word());
  if (!shape) return table_remove(as_table(map), key);
  return reshaped(map, *shape, *shape_position(shape_of(map), key.word()), Term());
}

Term map_next_key(const Term& map, const Term& previous) {
  if (is_table(map)) return table_next_key(map, previous);
  const std::span<const Word> keys = shape_keys(shape_of(map));
  const size_t next = previous ? *shape_position(shape_of(map), previous.word()) + 1 : 0;
  return next < keys.size() ? view(keys[next]) : Term();
}

std::vector<std::pair<Term, Term>> map_entries(const Term& map) {
  std::vector<std::pair<Term, Term>> entries;
  entries.reserve(map_size(map));
  for_each_entry(map, [&](const Term& key, const Term& value) { entries.emplace_back(key, value); });
  return entries;
}

std::vector<Term> map_keys(const Term& map) {
  std::vector<Term> keys;
  keys.reserve(map_size(map));
  for_each_entry(map, [&](const Term& key, const Term&) { keys.push_back(key); });
  return keys;
}

Term bag_add(Term bag, Term element) {
  const Term* count = map_find(bag, element);
  Term more = Term::small(count ? count->small_value() + 1 : 1);
  return map_put(std::move(bag), std::move(element), std::move(more));
}

Term bag_take(Term bag, const Term& element) {
  const int64_t count = map_find(bag, element)->small_value();
  return count == 1 ? map_remove(std::move(bag), element) : map_put(std::move(bag), element, Term::small(count - 1));
}

}  // namespace kcore
