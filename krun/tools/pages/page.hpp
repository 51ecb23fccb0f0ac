// What the pages that krun writes have in common.
#pragma once

#include <string>
#include <string_view>

#include "kcore/model/configuration.hpp"
#include "kparse/outer/embedded.hpp"
#include "kparse/print/color.hpp"

namespace krun {

// The scripts, styles and markup of this folder, which are built in.
std::span<const kparse::EmbeddedFile> page_files();
// One of those, such as "trace.js".
std::string_view page_file(std::string_view name);

// For HTML and XML: safe in an element or a quoted attribute. Bytes that are not UTF-8 become U+FFFD.
std::string escape_markup(std::string_view text);

// All that comes before a page's content, down to <body>. The shared rules, then `own_css`, style it. They define the
// colours --ink, --paper, --faint, --line, --accent and --shade for light and dark screens, the font --mono, and a
// cell:
//
//   <div class="cell" style="--cell:#20b040"><span class="cell-name">k</span><div class="cell-body">...</div></div>
//
// A cell with the class `parent` lays the cells of its body side by side; `open-left` and `open-right` tear a side.
std::string page_head(std::string_view title, std::string_view own_css);

// From the cell's `color` attribute, or else by its place among the cells.
kparse::Color cell_color(const kcore::Configuration& configuration, const kcore::CellDeclaration& cell);
// "#20b040"
std::string css_color(kparse::Color color);

}  // namespace krun
