#include "kparse/print/color.hpp"

#include <fmt/core.h>

#include <cctype>
#include <charconv>
#include <utility>

#include "kparse/text/text.hpp"

namespace kparse {
namespace {

constexpr std::pair<std::string_view, uint32_t> kColors[] = {
    {"aqua", 0x00c8c8},    {"aquamarine", 0x50d8b0}, {"azure", 0x50a0f0},    {"beige", 0xc8b890},
    {"black", 0x404040},   {"blue", 0x3070f0},       {"brown", 0xa06030},    {"chocolate", 0xc86820},
    {"coral", 0xff8050},   {"crimson", 0xdc1440},    {"cyan", 0x00c8c8},     {"fuchsia", 0xe030e0},
    {"gold", 0xe8b800},    {"gray", 0x909090},       {"green", 0x20b040},    {"grey", 0x909090},
    {"indigo", 0x6040c0},  {"khaki", 0xc0b060},      {"lavender", 0xa090e0}, {"lime", 0x70d020},
    {"magenta", 0xe030e0}, {"maroon", 0xa02838},     {"navy", 0x2840a0},     {"olive", 0x909020},
    {"orange", 0xff9010},  {"orchid", 0xd070d0},     {"peach", 0xffa878},    {"pink", 0xff80b0},
    {"plum", 0xb060b0},    {"purple", 0x9040d0},     {"red", 0xf03030},      {"rose", 0xf06888},
    {"salmon", 0xfa8070},  {"sienna", 0xa05030},     {"silver", 0xb0b0b0},   {"tan", 0xd0a878},
    {"teal", 0x109890},    {"thistle", 0xc8a0c8},    {"tomato", 0xff6048},   {"turquoise", 0x30c8c0},
    {"violet", 0xb060f0},  {"wheat", 0xe0c088},      {"white", 0xd8d8d8},    {"yellow", 0xe0d000},
};

Color unpack(uint32_t bits) {
  return {static_cast<uint8_t>(bits >> 16), static_cast<uint8_t>(bits >> 8), static_cast<uint8_t>(bits)};
}

}  // namespace

std::optional<Color> find_color(std::string_view name) {
  uint32_t bits = 0;
  const char* end = name.data() + name.size();
  if (name.size() == 7 && name[0] == '#' && std::from_chars(name.data() + 1, end, bits, 16).ptr == end) {
    return unpack(bits);
  }
  const std::string lower = lower_case(name);
  for (std::string_view rest = lower; !rest.empty(); rest.remove_suffix(1)) {
    for (const auto& [word, value] : kColors) {
      if (rest.ends_with(word)) return unpack(value);
    }
  }
  return std::nullopt;
}

std::string color_escape(std::string_view name) {
  const std::optional<Color> color = find_color(name);
  if (!color) return std::string(kNoColor);
  const auto level = [](int value) { return value < 48 ? 0 : value < 115 ? 1 : (value - 35) / 40; };
  return fmt::format("\x1b[38;5;{}m", 16 + 36 * level(color->red) + 6 * level(color->green) + level(color->blue));
}

}  // namespace kparse
