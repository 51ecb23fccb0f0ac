#include "kcore/term/record.hpp"

#include <algorithm>
#include <array>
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

Shapes& shapes() {
  static auto* const table = new Shapes;
  return *table;
}

ShapeData& data_of(Shape shape) { return shapes().all[index_of(shape) >> kShapeCountBits]; }

constexpr unsigned kMeetingBits = 9;
std::array<Meeting, size_t{1} << kMeetingBits> meetings;

[[gnu::noinline]] Meeting& meet(Meeting& meeting, Shape shape, Word key) {
  const std::vector<Word>& keys = data_of(shape).keys;
  const auto found = std::ranges::find(keys, key);
  return meeting = {key, shape, found == keys.end() ? Meeting::kAbsent : static_cast<uint32_t>(found - keys.begin())};
}

}  // namespace

std::span<const Word> shape_keys(Shape shape) { return data_of(shape).keys; }

Meeting& meeting_of(Shape shape, Word key) {
  Meeting& meeting = meetings[(key + index_of(shape)) * 0x9E3779B97F4A7C15 >> (64 - kMeetingBits)];
  return meeting.key == key && meeting.shape == shape ? meeting : meet(meeting, shape, key);
}

std::optional<Shape> find_neighbour(Shape shape, Word key) {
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
