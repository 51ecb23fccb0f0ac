// Map, Set and List against the standard containers, with old versions kept alive so that updates meet sharing.
#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <random>

#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"

using namespace kcore;

namespace {

constexpr auto kPair = SymbolId::FirstDeclared;
constexpr auto kName = static_cast<SymbolId>(index_of(kPair) + 1);

struct Less {
  bool operator()(const Term& left, const Term& right) const { return compare(left, right) < 0; }
};

struct MapVersion {
  Term map;
  std::map<Term, Term, Less> model;
};

void check_against_model(const MapVersion& version) {
  REQUIRE(map_size(version.map) == version.model.size());
  Term backwards = is_set(version.map) ? empty_set() : empty_map();
  for (auto entry = version.model.rbegin(); entry != version.model.rend(); ++entry) {
    const Term* found = map_find(version.map, entry->first);
    REQUIRE((found && *found == entry->second));
    backwards = map_put(Term(backwards), entry->first, entry->second);
  }
  REQUIRE((backwards == version.map));
  REQUIRE(hash_of(backwards) == hash_of(version.map));
  REQUIRE(compare(backwards, version.map) == 0);
  Term key;
  for (const Term& wanted : map_keys(backwards)) {
    key = map_next_key(version.map, key);
    REQUIRE((key == wanted));
  }
  REQUIRE(!map_next_key(version.map, key));
}

Term random_key(std::mt19937& random, unsigned kind, size_t size) {
  const auto number = static_cast<int64_t>(random() % 70);
  switch (kind == 4 ? random() % 4 : kind) {
    case 0: return Term::small(static_cast<int64_t>(random() % (size + 3)));
    case 1: return Term::token(kName, "x" + std::to_string(number));
    case 2: return Term::small((number - 35) * 1'000'003);
    default: return Term::apply(kPair, {Term::small(number), Term::string("s")});
  }
}

}  // namespace

TEST_CASE("maps and sets agree with std::map under sharing") {
  for (unsigned seed = 0; seed < 30; ++seed) {
    std::mt19937 random(seed);
    const bool is_a_set = seed % 3 == 0;
    std::vector<MapVersion> kept;
    MapVersion current{is_a_set ? empty_set() : empty_map(), {}};
    for (int round = 0; round < 1500; ++round) {
      const Term key = random_key(random, seed % 5, current.model.size());
      REQUIRE((map_find(current.map, key) != nullptr) == current.model.contains(key));
      if (random() % (seed % 2 ? 4 : 200) == 0) {
        current.map = map_remove(std::move(current.map), key);
        current.model.erase(key);
      } else {
        const Term value = is_a_set ? Term::boolean(true) : Term::string(std::to_string(round));
        current.map = map_put(std::move(current.map), key, value);
        current.model[key] = value;
      }
      if (random() % 50 == 0) hash_of(current.map);
      if (random() % 120 == 0) kept.push_back(current);
      if (random() % 400 == 0 && !kept.empty()) current = kept[random() % kept.size()];
    }
    kept.push_back(current);
    for (const MapVersion& version : kept) check_against_model(version);
  }
}

TEST_CASE("keys whose hashes collide stay apart") {
  std::map<uint32_t, Term> by_hash;
  MapVersion version{empty_map(), {}};
  for (int64_t number = 0; version.model.size() < 8; ++number) {
    const Term key = Term::apply(kPair, {Term::small(number)});
    const auto [earlier, is_new] = by_hash.emplace(hash_of(key), key);
    if (is_new) continue;
    for (const Term& colliding : {key, earlier->second}) {
      version.map = map_put(std::move(version.map), colliding, colliding);
      version.model[colliding] = colliding;
    }
  }
  while (!version.model.empty()) {
    check_against_model(version);
    version.map = map_remove(std::move(version.map), version.model.begin()->first);
    version.model.erase(version.model.begin());
  }
  CHECK(version.map.word() == kEmptyMap);
}

TEST_CASE("lists agree with std::vector under sharing") {
  std::mt19937 random(1);
  std::vector<std::pair<Term, std::vector<Term>>> kept{{empty_list(), {}}};
  for (int round = 0; round < 4000; ++round) {
    auto [list, model] = kept[kept.size() - 1 - random() % std::min<size_t>(kept.size(), 3)];
    const Term item = Term::small(round);
    const size_t index = random() % (model.size() + 1);
    const unsigned action = model.size() > 300 ? 0 : random() % 12;
    if (action == 0) {
      const size_t back = random() % (model.size() - index + 1);
      list = list_drop(list, index, back);
      model = std::vector<Term>(model.begin() + index, model.end() - back);
    } else if (action == 1 && !model.empty()) {
      list = list_drop(list, 1, 0);
      model.erase(model.begin());
    } else if (action == 2) {
      list = list_push_back(list, item);
      model.push_back(item);
    } else if (action == 3) {
      const auto& other = kept[random() % kept.size()];
      list = list_concat(list, other.first);
      model.insert(model.end(), other.second.begin(), other.second.end());
    } else if (action == 4 && index < model.size()) {
      list = list_set(list, index, item);
      model[index] = item;
    } else {
      list = list_push_front(item, list);
      model.insert(model.begin(), item);
    }
    REQUIRE((list_items(list) == model));
    if (index < model.size()) REQUIRE((list_at(list, index) == model[index]));
    REQUIRE((list == make_list(model)));
    REQUIRE(hash_of(list) == hash_of(make_list(model)));
    kept.emplace_back(list, model);
  }
}

TEST_CASE("a bag counts its elements") {
  const Term element = Term::string("m");
  const Term two = bag_add(bag_add(empty_map(), element), element);
  CHECK(map_find(two, element)->small_value() == 2);
  CHECK(bag_take(bag_take(two, element), element).word() == kEmptyMap);
}
