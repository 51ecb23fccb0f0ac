#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kparse {

struct Color {
  uint8_t red = 0;
  uint8_t green = 0;
  uint8_t blue = 0;
};

// The value of a `color` attribute: "#rrggbb", or a name. A name goes by its last plain word: "LightSkyBlue" is blue.
std::optional<Color> find_color(std::string_view name);

constexpr std::string_view kNoColor = "\x1b[0m";
// The escape sequence that selects the nearest of a terminal's 256 colours; kNoColor for an unknown name.
std::string color_escape(std::string_view name);

}  // namespace kparse
