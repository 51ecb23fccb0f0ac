#include "kcore/match/collection_hooks.hpp"

#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"

namespace kcore::collection_hooks {
namespace {

Term size(HookContext&, Term* arguments) {
  return Term::small(static_cast<int64_t>(is_list(arguments[0]) ? list_size(arguments[0]) : map_size(arguments[0])));
}

Term bag_size(HookContext&, Term* arguments) {
  int64_t total = 0;
  for (const auto& entry : map_entries(arguments[0])) total += entry.second.small_value();
  return Term::small(total);
}

size_t smaller_of(const Term* arguments) { return map_size(arguments[0]) < map_size(arguments[1]) ? 0 : 1; }

Term set_union(HookContext&, Term* arguments) {
  const size_t smaller = smaller_of(arguments);
  Term result = std::move(arguments[1 - smaller]);
  for (auto& [key, value] : map_entries(arguments[smaller])) {
    result = map_put(std::move(result), std::move(key), std::move(value));
  }
  return result;
}

Term map_union(HookContext& context, Term* arguments) {
  const size_t smaller = smaller_of(arguments);
  for (const Term& key : map_keys(arguments[smaller])) {
    if (map_find(arguments[1 - smaller], key)) throw OutsideDomain{"two maps that are joined have a key in common"};
  }
  return set_union(context, arguments);
}

Term bag_union(HookContext&, Term* arguments) {
  const size_t smaller = smaller_of(arguments);
  Term result = std::move(arguments[1 - smaller]);
  for (const auto& [element, count] : map_entries(arguments[smaller])) {
    for (int64_t added = 0; added < count.small_value(); ++added) result = bag_add(std::move(result), element);
  }
  return result;
}

Term add(HookContext&, Term* arguments) { return bag_add(std::move(arguments[0]), std::move(arguments[1])); }
Term take(HookContext&, Term* arguments) { return bag_take(std::move(arguments[0]), arguments[1]); }
Term concat(HookContext&, Term* arguments) { return list_concat(std::move(arguments[0]), std::move(arguments[1])); }
Term push_back(HookContext&, Term* arguments) {
  return list_push_back(std::move(arguments[0]), std::move(arguments[1]));
}
Term drop(HookContext&, Term* arguments) {
  return list_drop(std::move(arguments[0]), arguments[1].small_value(), arguments[2].small_value());
}

}  // namespace

const Hook kSize{"size", 1, size};
const Hook kBagSize{"bag size", 1, bag_size};
const Hook kMapUnion{"map union", 2, map_union, Hook::kInPlace};
const Hook kSetUnion{"set union", 2, set_union, Hook::kInPlace};
const Hook kBagUnion{"bag union", 2, bag_union, Hook::kInPlace};
const Hook kBagAdd{"bag add", 2, add, Hook::kInPlace};
const Hook kBagTake{"bag take", 2, take, Hook::kInPlace};
const Hook kListConcat{"list concat", 2, concat, Hook::kInPlace};
const Hook kPushBack{"push back", 2, push_back, Hook::kInPlace};
const Hook kListDrop{"list drop", 3, drop, Hook::kInPlace};

const Hook kWatchKey{"watch a key", 2,
                     [](HookContext& context, Term* in) {
                       context.watched_keys.emplace_back(static_cast<SlotId>(in[0].small_value()), in[1]);
                       return std::move(in[1]);
                     },
                     Hook::kImpure};

}  // namespace kcore::collection_hooks
