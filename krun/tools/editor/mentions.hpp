// What each piece of a file stands for. Colours, definitions, references and hover all come from this one list.
#pragma once

#include <vector>

#include "kparse/inner/inner_parser.hpp"

namespace krun {

struct Mention {
  enum class Kind : uint8_t {
    Keyword,
    Module,
    Sort,
    Construct,
    Function,
    Cell,
    Variable,
    Attribute,
    Label,
    Number,
    String,
    Operator,
    Comment
  };

  kcore::Span span;
  Kind kind;
  // Where its subject is first declared, which all mentions of one subject share. Empty if it has none.
  kcore::Span subject;
  bool declares = false;
  kcore::SortId sort = kcore::SortId::None;  // of a variable or a literal in a rule that parsed, and of a sort's name
  bool continues = false;  // it is a closing tag, or a terminal after the first: no new use of its subject
};

// In the order of the text. They do not overlap.
using Mentions = std::vector<Mention>;

// `file` is one of the definition's sources. A rule that did not parse is known by its words.
Mentions mentions_in_definition(const kcore::Definition& definition, const kcore::SourceFile& file);
Mentions mentions_in_program(const kcore::Definition& definition, kparse::InnerParser& parser,
                             const kcore::SourceFile& program);

// The one that the offset is in, or else at the end of. Null if there is none.
const Mention* mention_at(const Mentions& mentions, uint32_t offset);

}  // namespace krun
