#include "krun/tools/pages/page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "kcore/term/utf8.hpp"

namespace krun {

std::string_view page_file(std::string_view name) {
  return std::ranges::find(page_files(), name, &kparse::EmbeddedFile::path)->text;
}

std::string escape_markup(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const std::optional<kcore::Character> next = kcore::first_character(text);
    const size_t length = next ? next->length : 1;
    switch (next ? next->code_point : 0) {
      case 0: escaped += "\uFFFD"; break;
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      case '\'': escaped += "&#39;"; break;
      default: escaped += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  return escaped;
}

std::string page_head(std::string_view title, std::string_view own_css) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title>
<style>{}{}</style>
</head>
<body>
)",
                     escape_markup(title), page_file("shared.css"), own_css);
}

kparse::Color cell_color(const kcore::Configuration& configuration, const kcore::CellDeclaration& cell) {
  if (const auto declared = kparse::find_color(cell.attributes.value("color"))) return *declared;
  static constexpr std::array kInTurn{"blue", "orange", "violet", "teal", "red", "olive", "pink", "brown"};
  static constexpr std::array kByDepth{"gold", "silver", "azure"};
  const size_t depth = configuration.depth_of(cell);
  const auto place = static_cast<size_t>(&cell - &*configuration.cells.begin());
  const char* name = cell.is_leaf() ? kInTurn[place % kInTurn.size()] : kByDepth[(depth + 2) % kByDepth.size()];
  return kparse::find_color(place == index_of(configuration.main) ? "green" : name).value_or(kparse::Color{});
}

std::string css_color(kparse::Color color) {
  return fmt::format("#{:02x}{:02x}{:02x}", color.red, color.green, color.blue);
}

}  // namespace krun
