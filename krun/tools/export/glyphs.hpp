// Mathematical signs, by their LaTeX command and as Unicode.
#pragma once

#include <optional>
#include <string_view>

namespace krun {

struct Glyph {
  std::string_view command;  // without the backslash
  std::string_view character;
  bool is_spaced = false;  // an operator or a relation
};

std::optional<Glyph> glyph_named(std::string_view command);
std::optional<Glyph> glyph_for(std::string_view character);

}  // namespace krun
