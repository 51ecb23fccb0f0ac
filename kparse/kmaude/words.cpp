#include "kparse/kmaude/words.hpp"

#include <fmt/core.h>

#include "kcore/builtins/literals.hpp"
#include "kparse/kmaude/declarations.hpp"
#include "kparse/text/spelling.hpp"

namespace kparse::kmaude {
namespace {

// Empty for a word that is no literal.
Sort literal_sort(std::string_view word) {
  if (word == "true" || word == "false") return "Bool";
  if (word.starts_with('"')) return kcore::parse_string_literal(word) ? "String" : "";
  if (word.starts_with('\'') && word.size() > 1) return "Name";
  const std::string_view digits = word.substr(word.starts_with('-') ? 1 : 0);
  if (digits.empty() || std::isdigit(static_cast<unsigned char>(digits.front())) == 0) return "";
  if (digits.find_first_not_of("0123456789") == std::string_view::npos) return "Int";
  return digits.find_first_not_of("0123456789.eE+-") == std::string_view::npos && kcore::parse_float_literal(word)
             ? "Float"
             : "";
}

class WordReader {
 public:
  WordReader(const Language& language, const Variables& variables) : language_(language), variables_(variables) {
    for (const Operator& one : language.operators) pieces_.insert(one.pieces.begin(), one.pieces.end());
  }

  std::vector<Word> run(Tokens tokens) {
    for (size_t at = 0; at < tokens.size();) {
      // Rest:Set{K} is one word.
      size_t count = 1;
      if (tokens[at].text().find(':', 1) != std::string_view::npos && !pieces_.contains(tokens[at].text()) &&
          at + 1 < tokens.size() && tokens[at + 1].text() == "{" && touches(tokens[at], tokens[at + 1])) {
        while (at + count < tokens.size() && tokens[at + count - 1].text() != "}") ++count;
      }
      add(span_of(tokens.subspan(at, count)));
      at += count;
    }
    if (!open_.empty())
      throw kcore::Error(words_[open_.back()].span,
                         fmt::format("this '{}' is never closed", words_[open_.back()].text));
    return std::move(words_);
  }

 private:
  NodePointer variable(std::string_view name, const Name& sort, Span span) const {
    return std::make_shared<Node>(Node{.kind = Node::Kind::Variable,
                                       .name = std::string(name),
                                       .sort = language_.sorts.collapsed(language_.sorts.resolve(sort)),
                                       .written_sort = sort.text,
                                       .span = span});
  }

  NodePointer atom(Span span) const {
    const std::string_view text = span.text();
    if (const auto declared = variables_.find(text); declared != variables_.end())
      return variable(text, declared->second, span);
    if (Sort sort = literal_sort(text); !sort.empty()) {
      return std::make_shared<Node>(Node{.kind = Node::Kind::Literal, .sort = std::move(sort), .span = span});
    }
    const size_t colon = text.rfind(':');
    if (colon == std::string_view::npos || colon == 0 || pieces_.contains(text) || text.substr(colon).starts_with(":?"))
      return nullptr;
    return variable(text.substr(0, colon), {without_backquotes(text.substr(colon + 1)), span}, span);
  }

  [[noreturn]] void refuse(const Word& word) const {
    std::vector<std::string> names;
    if (const std::string_view cell = tag_name(word.text); !cell.empty()) {
      for (const auto& entry : language_.cells) names.push_back(entry.first);
      throw kcore::Error(word.span, fmt::format("no CellLabel is named {}{}", cell, did_you_mean(cell, names)));
    }
    if (const std::string pasted = explain_pasted_character(word.text); !pasted.empty())
      throw kcore::Error(word.span, pasted);
    if (is_keyword(word.text)) throw kcore::Error(word.span, fmt::format("expected ' .' before this '{}'", word.text));
    if (word.text == ":=" || word.text == "::") {
      throw kcore::Error(
          word.span, fmt::format("no operator has '{}', and Maude's conditions with it are not supported", word.text));
    }
    names.assign(pieces_.begin(), pieces_.end());
    for (const auto& entry : variables_) names.push_back(entry.first);
    std::string hint = did_you_mean(word.text, names);
    if (word.text.find_first_of("+-*=<>|~;.#") != std::string_view::npos)
      hint = "; Maude needs a space on each side of an operator";
    throw kcore::Error(word.span,
                       fmt::format("'{}' is neither a declared variable nor part of an operator{}", word.text, hint));
  }

  void close(const Word& closing) {
    if (open_.empty()) throw kcore::Error(closing.span, fmt::format("this '{}' closes nothing", closing.text));
    Word& opening = words_[open_.back()];
    const std::string wanted = opening.text == "("   ? ")"
                               : opening.text == "[" ? "]"
                               : opening.text == "{" ? "}"
                                                     : fmt::format("</{}", opening.text.substr(1));
    if (closing.text != wanted)
      throw kcore::Error(closing.span, fmt::format("expected '{}' here, not '{}'", wanted, closing.text));
    opening.end = words_.size();
    open_.pop_back();
  }

  void add(Span span) {
    const Word word = words_.emplace_back(Word{span, span.text(), atom(span), words_.size() + 1});
    const bool is_tag = language_.cells.contains(tag_name(word.text));
    const int step = !is_tag ? bracket_step(word.text) : word.text.starts_with("</") ? -1 : 1;
    if (step > 0) open_.push_back(words_.size() - 1);
    if (step < 0) close(word);
    if (step == 0 && !word.atom && word.text != "..." && word.text != "." && !pieces_.contains(word.text)) refuse(word);
  }

  const Language& language_;
  const Variables& variables_;
  std::set<std::string_view> pieces_;
  std::vector<Word> words_;
  std::vector<size_t> open_;
};

}  // namespace

std::vector<Word> read_words(const Language& language, const Variables& variables, Tokens tokens) {
  return WordReader(language, variables).run(tokens);
}

}  // namespace kparse::kmaude
