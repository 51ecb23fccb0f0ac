// The tags of a configuration or an expectation. They are read before any grammar knows their names.
#pragma once

#include <string>
#include <vector>

#include "kcore/model/configuration.hpp"

namespace kparse {

struct TaggedCell {
  std::string name;
  kcore::Attributes attributes;
  bool is_self_closing = false;
  bool open_left = false;  // `...` stands first
  bool open_right = false;
  std::vector<TaggedCell> children;
  kcore::Span content;  // of a cell without children, less its dots and the layout around it
  kcore::Span opening;
  kcore::Span whole;
};

struct TaggedText {
  std::vector<TaggedCell> cells;
  kcore::Span rest;  // from the first thing that is no cell
};

struct CellReaderOptions {
  bool comments_in_content = true;
  // The cells that are already declared, if any. A leaf among them holds a term, even one that starts with a tag.
  const kcore::Configuration* declared = nullptr;
};

TaggedText read_cells(kcore::Span text, const CellReaderOptions& options);

}  // namespace kparse
