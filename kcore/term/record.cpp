#include "kcore/term/record.hpp"

#include <algorithm>
#include <boost/container/flat_map.hpp>
#include <map>
#include <vector>

#include "kcore/term/heap.hpp"

namespace kcore {
namespace {

constexpr size_t kMaxRecordKeys = 48;
// Shapes are never freed, so a program that keeps inventing sets of keys goes on with tables.
constexpr size_t kMaxShapes = 20'000;
constexpr size_t kMaxRememberedNeighbours = 64;
static_assert(kMaxRecordKeys <= kShapeCountMask);

struct ShapeData {
  std::vector<Word> keys;
  boost::container::flat_map<Word, Shape> neighbours;
};

struct Shapes {
  std::vector<ShapeData> all{1};
  std::map<std::vector<Word>, Shape> by_keys{{{}, Shape::Empty}};
};

[[gnu::always_inline]] inline Shapes& shapes() {
  static auto* const table = new Shapes;
  return *table;
}

[[gnu::always_inline]] inline ShapeData& data_of(Shape shape) {
  return shapes().all[index_of(shape) >> kShapeCountBits];
}

}  // namespace

std::span<const Word> shape_keys(Shape shape) { return data_of(shape).keys; }

std::optional<size_t> shape_position(Shape shape, Word key) {
  const Word* keys = data_of(shape).keys.data();
  for (size_t position = 0; position < (index_of(shape) & kShapeCountMask); ++position) {
    if (keys[position] == key) return position;
  }
  return std::nullopt;
}

std::optional<Shape> shape_toggling(Shape shape, Word key) {
  if (const auto known = data_of(shape).neighbours.find(key); known != data_of(shape).neighbours.end()) {
    return known->second;
  }
  std::vector<Word> keys = data_of(shape).keys;
  const auto place = std::lower_bound(keys.begin(), keys.end(), key);
  if (place != keys.end() && *place == key) {
    keys.erase(place);
  } else {
    keys.insert(place, key);
  }
  Shapes& table = shapes();
  auto found = table.by_keys.find(keys);
  if (found == table.by_keys.end()) {
    if (keys.size() > kMaxRecordKeys || table.all.size() >= kMaxShapes) return std::nullopt;
    const auto added = static_cast<Shape>(table.all.size() << kShapeCountBits | keys.size());
    table.all.push_back({keys, {}});
    found = table.by_keys.emplace(std::move(keys), added).first;
  }
  if (data_of(shape).neighbours.size() < kMaxRememberedNeighbours) data_of(shape).neighbours[key] = found->second;
  return found->second;
}

}  // namespace kcore
