// Changes to a file that would mend a fault. Like a diagnostic, they hold a copy of their place.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "kcore/model/source.hpp"

namespace kcore {

struct Edit {
  Edit(Span replaced, std::string text);
  bool operator==(const Edit&) const = default;

  std::string path;
  Position begin;
  Position end;
  std::string text;
  std::string source_line;  // where it begins, as it is now
};

struct Fix {
  // One edit, with a title that says what it does.
  Fix(Span replaced, const std::string& text);
  Fix(std::string title, std::vector<Edit> edits) : title(std::move(title)), edits(std::move(edits)) {}

  std::string title;        // "add `;`"
  std::vector<Edit> edits;  // they do not overlap
  std::string advice;       // the words of the message that propose it, if any
  bool is_certain = false;  // nothing else can have been meant
};

// The file's text after those of the edits that have its path.
std::string edited_text(const SourceFile& file, std::span<const Edit> edits);

}  // namespace kcore
