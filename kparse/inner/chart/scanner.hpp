#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "kparse/inner/chart/token_regex.hpp"
#include "kparse/inner/grammar/grammar.hpp"

namespace kparse {

// One way to read the next token: where it ends, and the terminals that it is.
struct Lexeme {
  uint32_t end;
  std::span<const TerminalId> terminals;
};

class Scanner {
 public:
  Scanner(const Grammar& grammar, RegexCache& regexes);

  // The offset of the next token of `text`, or its end.
  uint32_t skip_layout(kcore::Span text, uint32_t offset);

  // K's choice first: the longest match, then a keyword, then the highest precedence. The rest are for a parser that
  // cannot take it, and none of them splits a word. Valid until the next call.
  std::span<const Lexeme> scan(kcore::Span text, uint32_t offset);

  // The regular expressions that match all of this word, keyword or not.
  std::vector<TerminalId> patterns_matching(std::string_view word) const;

  bool has_comments() const { return has_comments_; }

  // What a token of K's own notation names.
  std::optional<kcore::SortId> sort_named(std::string_view name) const;
  kcore::SortId sort_of_suffix(std::string_view token) const;
  std::optional<kcore::CellId> cell_of_tag(std::string_view token) const;
  std::optional<kcore::SymbolId> symbol_of_label(std::string_view token) const;
  std::optional<kcore::SortId> sort_of_predicate(std::string_view token) const;

 private:
  struct Match {
    uint32_t end;
    int rank;
    TerminalId terminal;
  };

  size_t layout_end(kcore::Span text, size_t offset);
  size_t declared_layout_end(kcore::Span text, size_t offset);
  void find_matches(std::string_view text, size_t offset);
  void match_words(std::string_view text, size_t offset);
  size_t match_notation(const Terminal& terminal, std::string_view text, size_t offset) const;
  size_t sort_name_end(std::string_view text, size_t name) const;
  size_t match_quoted_label(std::string_view text, size_t offset) const;
  size_t match_label(uint32_t arity, std::string_view text, size_t offset) const;
  void add_lexemes(std::span<const Match> of_one_length);

  const Grammar& grammar_;
  std::vector<std::pair<std::string_view, TerminalId>> words_;  // sorted
  std::vector<std::pair<const TokenRegex*, TerminalId>> regexes_;
  std::vector<TerminalId> notation_;
  std::vector<const TokenRegex*> layout_;
  std::unordered_map<std::string, kcore::CellId> cells_;
  bool has_comments_ = true;

  std::vector<Match> matches_;
  std::vector<TerminalId> terminals_;
  std::vector<Lexeme> lexemes_;
};

// `_,_` for the label that the K of 2016 wrote as '_`,_.
std::string unquoted_label(std::string_view token);

// As the `-` of `N-1` is.
bool is_sign_after_operand(std::string_view text, size_t offset);

// Whether a tag is `<name>-fragment` or its closing tag.
inline bool is_fragment_tag(std::string_view token) { return !token.ends_with('>'); }

}  // namespace kparse
