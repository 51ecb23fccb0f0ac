// MAP and SET, which share their representation.
#include "kcore/term/map.hpp"

#include "kcore/builtins/domains.hpp"
#include "kcore/term/list.hpp"

namespace kcore {
namespace {

bool has_entry(const Term& map, const Term& key, const Term& value) {
  const Term* found = map_find(map, key);
  return found != nullptr && *found == value;
}

// Puts the smaller into the larger, so that adding one entry to a store does not copy the store.
Term concatenate(HookContext&, Term* in) {
  const size_t larger = map_size(in[0]) >= map_size(in[1]) ? 0 : 1;
  auto entries = map_entries(in[1 - larger]);
  for (const auto& entry : entries) require(!map_find(in[larger], entry.first), "the two maps have a key in common");
  Term result = std::move(in[larger]);
  for (auto& [key, value] : entries) result = map_put(std::move(result), std::move(key), std::move(value));
  return result;
}

Term lookup(HookContext&, Term* in) {
  const Term* value = map_find(in[0], in[1]);
  if (value == nullptr) throw OutsideDomain{"the map has no such key"};
  return *value;
}

Term lookup_or_default(HookContext&, Term* in) {
  const Term* value = map_find(in[0], in[1]);
  return value != nullptr ? *value : in[2];
}

Term update_all(HookContext&, Term* in) {
  if (map_size(in[0]) == 0) return std::move(in[1]);
  for (auto& [key, value] : map_entries(in[1])) in[0] = map_put(std::move(in[0]), std::move(key), std::move(value));
  return std::move(in[0]);
}

Term difference(HookContext&, Term* in) {
  for (const auto& [key, value] : map_entries(in[1])) {
    if (has_entry(in[0], key, value)) in[0] = map_remove(std::move(in[0]), key);
  }
  return std::move(in[0]);
}

Term remove_all(HookContext&, Term* in) {
  for (const Term& key : map_keys(map_size(in[0]) < map_size(in[1]) ? in[0] : in[1])) {
    if (set_contains(in[1], key)) in[0] = map_remove(std::move(in[0]), key);
  }
  return std::move(in[0]);
}

Term inclusion(HookContext&, Term* in) {
  if (map_size(in[0]) > map_size(in[1])) return Term::boolean(false);
  for (const auto& [key, value] : map_entries(in[0])) {
    if (!has_entry(in[1], key, value)) return Term::boolean(false);
  }
  return Term::boolean(true);
}

Term set_of(std::vector<Term> elements) {
  Term set = empty_set();
  for (Term& element : elements) set = set_insert(std::move(set), std::move(element));
  return set;
}

Term values(HookContext&, Term* in) {
  std::vector<Term> values;
  for (auto& entry : map_entries(in[0])) values.push_back(std::move(entry.second));
  return make_list(values);
}

Term choice(HookContext&, Term* in) {
  require(map_size(in[0]) > 0, "there is nothing to choose from");
  return map_next_key(in[0], Term());
}

Word size(Word map, Word) { return size_term(map_size(view(map))).detach(); }
Term key_list(HookContext&, Term* in) { return make_list(map_keys(in[0])); }
Term has_key(HookContext&, Term* in) { return Term::boolean(map_find(in[1], in[0]) != nullptr); }

Term set_union(HookContext&, Term* in) {
  if (map_size(in[0]) < map_size(in[1])) std::swap(in[0], in[1]);
  for (Term& element : map_keys(in[1])) in[0] = set_insert(std::move(in[0]), std::move(element));
  return std::move(in[0]);
}

Term intersection(HookContext&, Term* in) {
  if (map_size(in[0]) > map_size(in[1])) std::swap(in[0], in[1]);
  std::vector<Term> common = map_keys(in[0]);
  std::erase_if(common, [&](const Term& element) { return !set_contains(in[1], element); });
  return set_of(std::move(common));
}

constexpr Hook kHooks[] = {
    {"MAP.unit", 0, [](HookContext&, Term*) { return empty_map(); }},
    {"MAP.element", 2, [](HookContext&, Term* in) { return map_put(empty_map(), std::move(in[0]), std::move(in[1])); }},
    {"MAP.concat", 2, concatenate, Hook::kInPlace},
    {"MAP.lookup", 2, lookup},
    {"MAP.lookupOrDefault", 3, lookup_or_default},
    {"MAP.update", 3,
     [](HookContext&, Term* in) { return map_put(std::move(in[0]), std::move(in[1]), std::move(in[2])); },
     Hook::kInPlace},
    {"MAP.remove", 2, [](HookContext&, Term* in) { return map_remove(std::move(in[0]), in[1]); }, Hook::kInPlace},
    {"MAP.difference", 2, difference, Hook::kInPlace},
    {"MAP.updateAll", 2, update_all, Hook::kInPlace},
    {"MAP.removeAll", 2, remove_all, Hook::kInPlace},
    {"MAP.keys", 1, [](HookContext&, Term* in) { return set_of(map_keys(in[0])); }},
    {"MAP.keys_list", 1, key_list},
    {"MAP.in_keys", 2, has_key},
    {"MAP.values", 1, values},
    total_hook<1, size>("MAP.size"),
    {"MAP.inclusion", 2, inclusion},
    {"MAP.choice", 1, choice},

    {"SET.unit", 0, [](HookContext&, Term*) { return empty_set(); }},
    {"SET.element", 1, [](HookContext&, Term* in) { return set_insert(empty_set(), std::move(in[0])); }},
    {"SET.concat", 2, set_union, Hook::kInPlace},
    {"SET.union", 2, set_union, Hook::kInPlace},
    {"SET.intersection", 2, intersection},
    {"SET.difference", 2, remove_all, Hook::kInPlace},
    {"SET.in", 2, has_key},
    {"SET.inclusion", 2, inclusion},
    total_hook<1, size>("SET.size"),
    {"SET.choice", 1, choice},
    {"SET.set2list", 1, key_list},
    {"SET.list2set", 1, [](HookContext&, Term* in) { return set_of(list_items(in[0])); }},
};

}  // namespace

std::span<const Hook> map_hooks() { return kHooks; }

}  // namespace kcore
