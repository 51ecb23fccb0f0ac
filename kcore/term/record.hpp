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
std::optional<size_t> shape_position(Shape shape, Word key);
// Adds a key that the shape lacks, or removes one that it has. Nothing if the record would be too large, or there are
// too many shapes.
std::optional<Shape> shape_toggling(Shape shape, Word key);

}  // namespace kcore
