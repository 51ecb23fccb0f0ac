// A small map whose keys are all tokens or constants, as environments are, is a record: its values in a row, under a
// shape that names the keys. Checking the shape once tells the specialiser where every key is, and which are absent.
#pragma once

#include <optional>
#include <span>

#include "kcore/term/term.hpp"

namespace kcore {

enum class Shape : uint32_t { Empty = 0 };

constexpr bool is_record_key(Word key) { return (key & 3) == 2; }

// Ascending.
std::span<const Word> shape_keys(Shape shape);

// What is known of a key and a shape that have met lately. Neither answer can ever change.
struct Meeting {
  static constexpr uint32_t kAbsent = UINT32_MAX;

  Word key = 0;
  Shape shape = Shape::Empty;
  uint32_t position = 0;
  std::optional<Shape> toggled;
};
Meeting& meeting_of(Shape shape, Word key);
std::optional<Shape> find_neighbour(Shape shape, Word key);

// These two are in line because an optional that is returned goes through memory, and stalls its reader.
inline std::optional<size_t> shape_position(Shape shape, Word key) {
  const uint32_t position = is_record_key(key) ? meeting_of(shape, key).position : Meeting::kAbsent;
  return position == Meeting::kAbsent ? std::nullopt : std::optional<size_t>(position);
}
// Adds a key that the shape lacks, or removes one that it has. Nothing if the record would be too large, or there are
// too many shapes.
inline std::optional<Shape> shape_toggling(Shape shape, Word key) {
  Meeting& meeting = meeting_of(shape, key);
  if (!meeting.toggled) meeting.toggled = find_neighbour(shape, key);
  return meeting.toggled;
}

}  // namespace kcore
