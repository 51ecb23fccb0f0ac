#pragma once

#include <string>
#include <string_view>

namespace krun {

// A closing brace must follow the nodes and edges.
inline std::string graph_opening(const std::string& name) {
  return "digraph " + name + " {\n  node [shape=box, fontname=\"monospace\", fontsize=10];\n  edge [fontsize=9];\n";
}

// Graphviz reads backslashes and HTML entities in a label.
inline std::string label_line(std::string_view text) {
  std::string line;
  for (const char character : text) {
    if (character == '"' || character == '\\') line += '\\';
    line += character == '\n' ? ' ' : character;
    if (character == '&') line += "amp;";
  }
  return line + "\\l";
}

}  // namespace krun
