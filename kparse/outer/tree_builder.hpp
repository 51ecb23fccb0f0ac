#pragma once

#include <set>
#include <string_view>
#include <utility>

#include "kparse/outer/syntax_tree.hpp"

namespace kparse::outer {

// The text of a double-quoted string. An escape that K does not know keeps its backslash, as regular expressions need.
std::string unquote(std::string_view quoted);

// Receives the tokens that the grammar matches, each by the method for its role, and grows the tree.
class TreeBuilder {
 public:
  using Text = std::string_view;

  explicit TreeBuilder(const kcore::SourceFile& source) : source_(source) {}

  FileSyntax take_file();
  ModuleSyntax& module() { return file_.modules.back(); }
  Span span_of(Text text) const;
  uint32_t last_token_end() const { return last_end_; }
  kcore::Attributes take_attributes() { return std::exchange(attributes_, {}); }
  // Takes back the production that a fault at `offset` is part of, and returns where it began; else `offset`.
  uint32_t drop_production_at(uint32_t offset);

  void token(Text text);
  void keyword(Text text);
  void required(Text text);
  void begin_module(Text text);
  void module_name(Text text) { module().name = name(text); }
  void end_module_header(Text) { module().attributes = take_attributes(); }
  void begin_import(Text text);
  void visibility(Text text) { import_is_public_ = text == "public"; }
  void imported(Text text) { module().imports.push_back({name(text), import_is_public_}); }

  void attribute_key(Text text) { attributes_.all.push_back({std::string(text), "", span_of(text)}); }
  void attribute_value(Text text);

  void begin_syntax(Text) { parameters_.clear(); }
  void parameter(Text text) { parameters_.push_back(name(text)); }
  void declared_sort(Text text) { module().syntax.push_back({std::move(parameters_), sort_name(text)}); }
  void synonym(Text text) { module().syntax.back().synonym_of = sort_name(text); }
  void end_declaration(Text) { module().syntax.back().attributes = take_attributes(); }
  void begin_block(Text) { module().syntax.back().blocks.emplace_back(); }
  void block_side(Text text);
  void begin_production(Text text);
  void end_production(Text text);
  void field(Text text) { field_ = text; }
  void nonterminal(Text text);
  void terminal(Text text);
  void punctuation(Text text);
  void regex(Text text);
  void caseless_terminal(Text text);
  void token_in_braces(Text text);  // from after the `{` to after the `}`
  void call(Text text);
  void list(Text text);

  void begin_tags(Text text);
  void begin_group(Text) { module().tags.back().groups.emplace_back(); }
  void tag(Text text) { module().tags.back().groups.back().push_back(name(text)); }
  void lexical_name(Text text) { lexical_name_ = text; }
  void lexical_regex(Text text);

  void begin_bubble(Text text);
  void label(Text text) { module().bubbles.back().label = text; }
  void body_word(Text text);

 private:
  Name name(Text text);
  Name sort_name(Text text);
  void add_lexical_for(const std::string& sort);
  void add_item(kcore::ProductionItem::Kind kind, std::string content, Text text);

  const kcore::SourceFile& source_;
  FileSyntax file_;
  uint32_t last_end_ = 0;
  kcore::Attributes attributes_;
  std::optional<bool> import_is_public_;
  std::vector<Name> parameters_;
  ProductionSyntax production_;
  bool in_production_ = false;
  Text field_;
  Text lexical_name_;
  std::set<std::string> sorts_in_tokens_;
};

}  // namespace kparse::outer
