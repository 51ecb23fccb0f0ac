#include "kparse/outer/tree_builder.hpp"

#include <charconv>

#include "kcore/term/utf8.hpp"
#include "kparse/outer/sdf_pattern.hpp"
#include "kparse/text/text.hpp"

namespace kparse::outer {
namespace {

using ItemKind = kcore::ProductionItem::Kind;

std::optional<Side> side_named(std::string_view word) {
  if (word == "left") return Side::Left;
  if (word == "right") return Side::Right;
  if (word == "non-assoc") return Side::Neither;
  return std::nullopt;
}

// Appends what the escape at the start of `rest` stands for, and returns its length.
size_t append_escape(std::string& text, std::string_view rest) {
  constexpr std::string_view kLetters = "\"\\nrtf";
  constexpr std::string_view kMeanings = "\"\\\n\r\t\f";
  if (const size_t index = kLetters.find(rest[1]); index != std::string_view::npos) {
    text += kMeanings[index];
    return 2;
  }
  const size_t length = 2 + (rest[1] == 'x' ? 2 : rest[1] == 'u' ? 4 : rest[1] == 'U' ? 8 : 0);
  uint32_t code = 0;
  if (length > 2 && length <= rest.size() &&
      std::from_chars(rest.data() + 2, rest.data() + length, code, 16).ptr == rest.data() + length && code < 0x110000) {
    kcore::append_utf8(text, code);
    return length;
  }
  text += '\\';
  return 1;
}

// Adds a production that is one token to the choices of a regular expression.
void add_choice(std::string& regex, const ProductionSyntax& production) {
  if (production.items.size() != 1 || production.items[0].kind == ItemKind::Nonterminal) return;
  const ItemSyntax& item = production.items[0];
  if (!regex.empty()) regex += '|';
  regex += item.kind == ItemKind::Regex ? item.text : regex_for_text(item.text, item.ignores_case);
}

bool is_one_string(std::string_view text) {
  if (!text.starts_with('"')) return false;
  size_t index = 1;
  while (index < text.size() && text[index] != '"') index += text[index] == '\\' ? 2 : 1;
  return index + 1 == text.size();
}

}  // namespace

std::string unquote(std::string_view quoted) {
  std::string_view rest = quoted.substr(1, quoted.size() - 2);
  std::string text;
  while (!rest.empty()) {
    if (rest.front() == '\\' && rest.size() > 1) {
      rest.remove_prefix(append_escape(text, rest));
    } else {
      text += rest.front();
      rest.remove_prefix(1);
    }
  }
  return text;
}

Span TreeBuilder::span_of(Text text) const { return span_in(source_, text); }

FileSyntax TreeBuilder::take_file() {
  for (const std::string& sort : sorts_in_tokens_) add_lexical_for(sort);
  return std::move(file_);
}

// `Token{Digit+}` names the tokens of another sort, as r"{Digit}+" names a `syntax lexical`.
void TreeBuilder::add_lexical_for(const std::string& sort) {
  for (ModuleSyntax& module : file_.modules) {
    kcore::Lexical lexical{.name = sort};
    for (const SyntaxSentence& sentence : module.syntax) {
      if (sentence.sort.text != sort) continue;
      lexical.span = sentence.sort.span;
      for (const BlockSyntax& block : sentence.blocks) {
        for (const ProductionSyntax& production : block.productions) add_choice(lexical.regex, production);
      }
    }
    if (!lexical.regex.empty()) module.lexicals.push_back(std::move(lexical));
  }
}

uint32_t TreeBuilder::drop_production_at(uint32_t offset) {
  if (std::exchange(in_production_, false)) return production_.span.begin;
  std::vector<ProductionSyntax>& finished = module().syntax.back().blocks.back().productions;
  if (finished.empty() || !finished.back().attributes.all.empty()) return offset;
  // `Exp + Exp` must not leave the production `Exp` behind.
  const Span last = finished.back().span;
  if (Span{&source_, last.end, offset}.text().find('\n') != Text::npos) return offset;
  finished.pop_back();
  return last.begin;
}

Name TreeBuilder::name(Text text) {
  token(text);
  return {std::string(text), span_of(text)};
}

// `MInt { 8 }` is `MInt{8}`.
Name TreeBuilder::sort_name(Text text) {
  Name sort = name(text);
  std::erase_if(sort.text, [](char character) { return character == ' ' || character == '\t'; });
  return sort;
}

void TreeBuilder::token(Text text) { last_end_ = span_of(text).end; }

void TreeBuilder::keyword(Text text) {
  token(text);
  if (text == "require" || text == "import" || text == "priorities") file_.old_keyword = span_of(text);
}

void TreeBuilder::required(Text text) { file_.required.push_back({unquote(text), name(text).span}); }

void TreeBuilder::begin_module(Text text) {
  token(text);
  in_production_ = false;
  file_.modules.push_back({.name = {"", span_of(text)}, .span = span_of(text)});
}

void TreeBuilder::begin_import(Text text) {
  keyword(text);
  import_is_public_.reset();
}

void TreeBuilder::attribute_value(Text text) {
  kcore::Attribute& attribute = attributes_.all.back();
  attribute.span.end = span_of(text).end;
  const Text value = trimmed(text.substr(1, text.size() - 2));
  attribute.value = is_one_string(value) ? unquote(value) : std::string(value);
}

void TreeBuilder::block_side(Text text) { module().syntax.back().blocks.back().side = side_named(text); }

void TreeBuilder::begin_production(Text text) {
  production_ = {.span = span_of(text)};
  in_production_ = true;
  field_ = {};
}

void TreeBuilder::end_production(Text) {
  in_production_ = false;
  production_.span.end = last_end_;
  production_.attributes = take_attributes();
  module().syntax.back().blocks.back().productions.push_back(std::move(production_));
}

void TreeBuilder::add_item(ItemKind kind, std::string content, Text text) {
  token(text);
  production_.items.push_back({kind, std::move(content), {"", span_of(text)}});
}

void TreeBuilder::nonterminal(Text text) {
  production_.items.push_back({ItemKind::Nonterminal, std::string(std::exchange(field_, {})), sort_name(text)});
}

void TreeBuilder::terminal(Text text) { add_item(ItemKind::Terminal, unquote(text), text); }

void TreeBuilder::punctuation(Text text) { add_item(ItemKind::Terminal, std::string(text), text); }

void TreeBuilder::regex(Text text) { add_item(ItemKind::Regex, unquote(text.substr(1)), text); }

void TreeBuilder::caseless_terminal(Text text) {
  std::string content = unquote(text);
  for (size_t at = 0; (at = content.find("\\'", at)) != std::string::npos;) content.erase(at, 1);
  add_item(ItemKind::Terminal, std::move(content), text);
  production_.items.back().ignores_case = true;
}

void TreeBuilder::token_in_braces(Text text) {
  file_.token_in_braces = span_of(text);
  SdfPattern pattern = read_sdf_pattern(text);
  sorts_in_tokens_.insert(pattern.sorts.begin(), pattern.sorts.end());
  // One text that holds a class, as in Token{"[a-z]+"}, can only be meant as a regular expression.
  const Text inside = trimmed(text.substr(0, pattern.length));
  const bool is_regex =
      is_one_string(inside) && inside.find(']', inside.find('[') + 2) != Text::npos && inside.find('[') != Text::npos;
  add_item(ItemKind::Regex, is_regex ? unquote(inside) : std::move(pattern.regex), text);
  attributes_.all.push_back({"token", "", span_of(text)});
}

void TreeBuilder::call(Text text) {
  production_.form = ProductionSyntax::Form::Call;
  punctuation(text);
}

void TreeBuilder::list(Text text) {
  production_.form = text == "List" ? ProductionSyntax::Form::List : ProductionSyntax::Form::NonEmptyList;
}

void TreeBuilder::begin_tags(Text text) {
  keyword(text);
  module().tags.push_back({.side = side_named(text)});
}

void TreeBuilder::lexical_regex(Text text) {
  module().lexicals.push_back({std::string(lexical_name_), unquote(text.substr(1)), name(text).span});
}

void TreeBuilder::begin_bubble(Text text) {
  token(text);
  const Bubble::Kind kind = text == "rule"            ? Bubble::Kind::Rule
                            : text == "claim"         ? Bubble::Kind::Claim
                            : text == "configuration" ? Bubble::Kind::Configuration
                            : text == "context"       ? Bubble::Kind::Context
                                                      : Bubble::Kind::ContextAlias;
  module().bubbles.push_back({.kind = kind, .span = span_of(text)});
}

void TreeBuilder::body_word(Text text) {
  token(text);
  Bubble& bubble = module().bubbles.back();
  if (!bubble.text) bubble.text = span_of(text);
  bubble.text.end = bubble.span.end = last_end_;
}

}  // namespace kparse::outer
