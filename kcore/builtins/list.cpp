// LIST, and ARRAY on top of it.
#include "kcore/term/list.hpp"

#include <algorithm>

#include "kcore/builtins/domains.hpp"

namespace kcore {
namespace {

int64_t length_of(const Term& list) { return static_cast<int64_t>(list_size(list)); }

Term repeated(const Term& item, uint64_t count) {
  kListItems.check(count);
  return make_list(std::vector<Term>(count, item));
}

// `list` with `items` in place of its own, from `first` on. They must fit.
Term overwritten(const Term& list, size_t first, const Term& items) {
  const size_t count = list_size(items);
  if (count == 1) return list_set(list, first, list_at(items, 0));
  return list_concat(list_drop(list, 0, list_size(list) - first),
                     list_concat(items, list_drop(list, first + count, 0)));
}

Term concatenate(HookContext&, Term* in) {
  kListItems.check(list_size(in[0]) + list_size(in[1]));
  return list_concat(std::move(in[0]), std::move(in[1]));
}

// A negative index counts from the end.
Term get(HookContext&, Term* in) {
  const int64_t length = length_of(in[0]);
  const int64_t index = clamped(in[1]);
  return list_at(in[0], index < 0 && index >= -length ? index + length : position_argument(in[1], length - 1));
}

Term update(HookContext&, Term* in) {
  const size_t index = position_argument(in[1], length_of(in[0]) - 1);
  return list_set(std::move(in[0]), index, std::move(in[2]));
}

Term update_all(HookContext&, Term* in) {
  return overwritten(in[0], position_argument(in[1], length_of(in[0]) - length_of(in[2])), in[2]);
}

Term fill(HookContext&, Term* in) {
  const int64_t first = position_argument(in[1], length_of(in[0]));
  return overwritten(in[0], first, repeated(in[3], position_argument(in[2], length_of(in[0]) - first)));
}

Term range(HookContext&, Term* in) {
  const int64_t front = position_argument(in[1], length_of(in[0]));
  const size_t back = position_argument(in[2], length_of(in[0]) - front);
  return list_drop(std::move(in[0]), front, back);
}

Word get_from_front(Word list, Word index) {
  const bool is_inside =
      view(index).is_small() && static_cast<size_t>(view(index).small_value()) < list_size(view(list));
  return is_inside ? Term(list_at(view(list), view(index).small_value())).detach() : 0;
}

Word contains(Word item, Word list) { return list_contains(view(list), view(item)) ? kTrue : kFalse; }
Word count_items(Word list, Word) { return size_term(list_size(view(list))).detach(); }

// The arguments of `arr`. As in K, only `in_keys` looks at the length.
enum ArrayField { kItems, kLength, kDefault };

const Term& checked_array(const Term& array) {
  require(array.arguments().size() == 3 && is_list(array[kItems]), "this Array was not made by makeArray");
  return array;
}

Term make_array(HookContext& context, Term* in) {
  return Term::apply(prelude_symbol(context, "#array"), {empty_list(), in[0], in[1]});
}

Term array_lookup(HookContext&, Term* in) {
  const Term& array = checked_array(in[0]);
  const int64_t index = clamped(in[1]);
  return index >= 0 && index < length_of(array[kItems]) ? list_at(array[kItems], index) : array[kDefault];
}

Term array_write(const Term& array, const Term& index, const Term& items) {
  const uint64_t first = count_argument(index);
  const uint64_t end = first + list_size(items);
  kListItems.check(end);
  Term all = checked_array(array)[kItems];
  if (end > list_size(all)) all = list_concat(all, repeated(array[kDefault], end - list_size(all)));
  return Term::apply(array.symbol(), {overwritten(all, first, items), array[kLength], array[kDefault]});
}

Term array_has(HookContext&, Term* in) {
  return Term::boolean(clamped(in[0]) >= 0 && compare(in[0], checked_array(in[1])[kLength]) < 0);
}

constexpr Hook kHooks[] = {
    {"LIST.unit", 0, [](HookContext&, Term*) { return empty_list(); }},
    {"LIST.element", 1, [](HookContext&, Term* in) { return list_push_front(std::move(in[0]), empty_list()); }},
    {"LIST.push", 2, [](HookContext&, Term* in) { return list_push_front(std::move(in[0]), std::move(in[1])); }},
    {"LIST.concat", 2, concatenate, Hook::kInPlace},
    {"LIST.get", 2, get, Hook::kPure, get_from_front},
    {"LIST.update", 3, update, Hook::kInPlace},
    {"LIST.make", 2, [](HookContext&, Term* in) { return repeated(in[1], count_argument(in[0])); }},
    {"LIST.updateAll", 3, update_all},
    {"LIST.fill", 4, fill},
    {"LIST.range", 3, range, Hook::kInPlace},
    total_hook<2, contains>("LIST.in"),
    total_hook<1, count_items>("LIST.size"),

    {"ARRAY.make", 2, make_array},
    {"ARRAY.lookup", 2, array_lookup},
    {"ARRAY.update", 3, [](HookContext&, Term* in) { return array_write(in[0], in[1], repeated(in[2], 1)); }},
    {"ARRAY.remove", 2,
     [](HookContext&, Term* in) { return array_write(in[0], in[1], repeated(checked_array(in[0])[kDefault], 1)); }},
    {"ARRAY.updateAll", 3, [](HookContext&, Term* in) { return array_write(in[0], in[1], in[2]); }},
    {"ARRAY.fill", 4,
     [](HookContext&, Term* in) { return array_write(in[0], in[1], repeated(in[3], count_argument(in[2]))); }},
    {"ARRAY.in_keys", 2, array_has},
};

}  // namespace

std::span<const Hook> list_hooks() { return kHooks; }

}  // namespace kcore
