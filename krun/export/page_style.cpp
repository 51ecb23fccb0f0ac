#include "krun/export/page_style.hpp"

#include <fmt/core.h>

#include <array>

#include "kcore/builtins/utf8.hpp"

namespace krun {
namespace {

constexpr std::string_view kSharedCss = R"css(
:root { color-scheme: light dark; --ink: #1c2128; --paper: #fff; --faint: #626b76; --line: #d5dae0; --accent: #0b5cc4;
  --shade: #f4f6f8; --mono: ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e3e7ec; --paper: #14171c; --faint: #98a2ae; --line: #363d47; --accent: #7ab4ff; --shade: #1d2229; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 16px/1.5 system-ui, sans-serif; }
a { color: var(--accent); }
code, pre { font-family: var(--mono); font-size: .9em; }
.cell { position: relative; display: inline-block; vertical-align: middle; max-width: 100%; min-width: 3em;
  margin: .15em; padding: 0 .6em .3em; border: 1.5px solid var(--cell); border-radius: .7em;
  background: color-mix(in srgb, var(--cell) 14%, var(--paper)); text-align: left; }
.cell-name { display: block; font: 600 12px/1.6 system-ui, sans-serif;
  color: color-mix(in srgb, var(--cell) 50%, var(--ink)); }
.cell-body { overflow-wrap: anywhere; }
.cell.parent > .cell-body { display: flex; flex-wrap: wrap; align-items: flex-start; }
.cell.open-left { padding-left: 1em; border-left: 0; border-top-left-radius: 0; border-bottom-left-radius: 0; }
.cell.open-right { padding-right: 1em; border-right: 0; border-top-right-radius: 0; border-bottom-right-radius: 0; }
.cell.open-left::before, .cell.open-right::after { content: ""; position: absolute; top: 0; bottom: 0; width: 5px; }
.cell.open-left::before { left: 0; background: conic-gradient(from 45deg at 0 50%, var(--cell) 90deg, transparent 0)
  0 0 / 5px 10px round; opacity: .6; }
.cell.open-right::after { right: 0; background: conic-gradient(from 225deg at 100% 50%, var(--cell) 90deg, transparent 0)
  0 0 / 5px 10px round; opacity: .6; }
)css";

}  // namespace

std::string escape_html(std::string_view text) {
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
                     escape_html(title), kSharedCss, own_css);
}

kparse::Color cell_color(const kcore::Configuration& configuration, const kcore::CellDeclaration& cell) {
  if (const auto declared = kparse::find_color(cell.attributes.value("color"))) return *declared;
  static constexpr std::array kInTurn{"blue", "orange", "violet", "teal", "red", "olive", "pink", "brown"};
  static constexpr std::array kByDepth{"gold", "silver", "azure"};
  size_t depth = 0;
  for (kcore::CellId outer = cell.parent; outer != kcore::CellId::None; outer = configuration.cells[outer].parent)
    ++depth;
  const auto place = static_cast<size_t>(&cell - &*configuration.cells.begin());
  const char* name = cell.is_leaf() ? kInTurn[place % kInTurn.size()] : kByDepth[(depth + 2) % kByDepth.size()];
  return kparse::find_color(cell.name == "k" ? "green" : name).value_or(kparse::Color{});
}

std::string css_color(kparse::Color color) {
  return fmt::format("#{:02x}{:02x}{:02x}", color.red, color.green, color.blue);
}

}  // namespace krun
