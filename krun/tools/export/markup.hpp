// What a typeset definition is made of. LaTeX and HTML each say how to write the elements; all else is shared.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "kparse/print/color.hpp"

namespace krun {

// Each takes one part, unless it lists them.
enum class Element : uint8_t {
  // Within a line.
  Seam,  // no part: a place without a space where a line may break
  Terminal,
  Variable,
  Sort,
  Keyword,
  Note,
  Rewrite,  // what is matched, what replaces it
  Italic,
  Bold,
  Roman,
  Sans,
  Code,
  Subscript,
  Superscript,
  Overline,
  Underline,
  Link,       // address, text
  LineBreak,  // no part

  // Sentences.
  Title,
  Module,       // name
  ModuleEnd,    // no part
  Sentence,     // keyword, body, notes
  Condition,    // at the end of a body
  Grammar,      // its alternatives
  Alternative,  // keyword, sort, sign, production, notes
  Comment,

  // Prose.
  Paragraph,
  Section,
  Subsection,
  Subsubsection,
  Quotation,
  List,
  ListItem,  // marker, content
  CodeBlock,
  CodeLine,
  Separator,  // no part
  Table,      // number of columns, rows
  TableRow,
  TableCell,
};

struct CellBox {
  std::string name;  // as plain text
  kparse::Color color;
  bool open_left = false;
  bool open_right = false;
};

class Markup {
 public:
  virtual ~Markup() = default;

  // Makes any text safe to be a part.
  virtual std::string text(std::string_view plain) const = 0;
  virtual std::string cell(const CellBox& box, std::string_view content) const = 0;
  virtual std::string document(std::string_view title, std::string_view body) const = 0;

  std::string make(Element element, std::initializer_list<std::string_view> parts = {}) const {
    std::string result;
    const std::string_view outline = outline_of(element);
    for (size_t index = 0; index < outline.size(); ++index) {
      outline[index] == '@' ? result.append(parts.begin()[outline[++index] - '1']) : result.append(1, outline[index]);
    }
    return result;
  }
  std::string text(Element element, std::string_view plain) const { return make(element, {text(plain)}); }

 private:
  // The element's markup, with @1, @2 and so on for its parts.
  virtual std::string_view outline_of(Element element) const = 0;
};

}  // namespace krun
