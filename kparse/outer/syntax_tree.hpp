// A definition's files as written, before any name in them is looked up.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kcore/model/definition.hpp"

namespace kparse::outer {

using kcore::Span;
using Side = kcore::Associativity::Side;

struct Name {
  std::string text;
  Span span;
};

struct ItemSyntax {
  kcore::ProductionItem::Kind kind = kcore::ProductionItem::Kind::Terminal;
  std::string text;
  Name sort;
  bool ignores_case = false;
};

struct ProductionSyntax {
  enum class Form : uint8_t { Items, Call, List, NonEmptyList };
  Form form = Form::Items;
  std::vector<ItemSyntax> items;  // of a list: its element and its separator
  kcore::Attributes attributes;
  Span span;
};

// The productions between two `>`.
struct BlockSyntax {
  std::optional<Side> side;
  std::vector<ProductionSyntax> productions;
};

// Without blocks it only declares the sort, or names a synonym.
struct SyntaxSentence {
  std::vector<Name> parameters;
  Name sort;
  std::optional<Name> synonym_of;
  std::vector<BlockSyntax> blocks;
  kcore::Attributes attributes;
};

// `syntax priority a b > c`, or with a side `syntax left a b`.
struct TagSentence {
  std::optional<Side> side;
  std::vector<std::vector<Name>> groups;
};

// A sentence whose body is in the definition's own grammar.
struct Bubble {
  enum class Kind : uint8_t { Rule, Context, ContextAlias, Claim, Configuration };
  Kind kind = Kind::Rule;
  std::string label;
  Span text;
  kcore::Attributes attributes;
  Span whole_text;  // with the attributes, since what looks like them may be the end of the body: `M[key]`
  Span span;
};

struct ImportSyntax {
  Name module;
  std::optional<bool> is_public;
};

struct ModuleSyntax {
  Name name;
  bool in_prelude = false;
  kcore::Attributes attributes;
  std::vector<ImportSyntax> imports;
  std::vector<SyntaxSentence> syntax;
  std::vector<TagSentence> tags;
  std::vector<kcore::Lexical> lexicals;
  std::vector<Bubble> bubbles;
  std::vector<Span> broken;  // sentences and productions that did not parse
  Span span;
};

struct FileSyntax {
  std::vector<Name> required;
  std::vector<ModuleSyntax> modules;
  bool is_whole = true;  // false if a fault may have cost it a module or a `requires`
  Span old_keyword;      // a `require`, `import` or `priorities`
  Span token_in_braces;  // a `Token{...}`
};

}  // namespace kparse::outer
