#include "kparse/inner/chart/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>

#include <functional>
#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/characters.hpp"

namespace kparse {

using namespace kcore;

namespace {

// Among matches of one length. A regular expression has twice its precedence, so that a variable comes just before
// K's #UpperId, of precedence 2.
constexpr int kReservedRank = INT_MAX;
constexpr int kUnreservedRank = INT_MAX - 1;
constexpr int kNotationRank = 5;
constexpr int kMaxPrecedence = 1000000;
constexpr std::string_view kFragmentSuffix = "-fragment";
constexpr std::string_view kLineBreak = "<br/>";  // between cells, for K's old typesetter

// The file up to the end of the span, so that offsets are the file's own.
std::string_view text_through(Span text) { return std::string_view(text.file->text()).substr(0, text.end); }

Error unclosed_comment(Span text, size_t offset, std::string_view opening, std::string_view closing) {
  const auto begin = static_cast<uint32_t>(offset);
  return Error({text.file, begin, begin + static_cast<uint32_t>(opening.size())},
               fmt::format("this comment is never closed with `{}`", closing));
}

size_t nesting_comment_end(Span text, size_t offset, std::string_view opening, std::string_view closing) {
  const std::string_view source = text_through(text);
  size_t depth = 1;
  for (size_t at = offset + opening.size(); at < source.size();) {
    if (source.substr(at).starts_with(closing)) {
      at += closing.size();
      if (--depth == 0) return at;
    } else if (source.substr(at).starts_with(opening)) {
      at += opening.size();
      ++depth;
    } else {
      ++at;
    }
  }
  throw unclosed_comment(text, offset, opening, closing);
}

size_t variable_end(std::string_view text, size_t offset, bool may_be_symbolic) {
  // A macro for patterns may have this; other variables with `?` are symbolic.
  if (text.substr(offset).starts_with("?_") && !is_word_character(peek(text, offset + 2))) return offset + 2;
  const size_t name = offset + (text[offset] == '!' || text[offset] == '$' ||
                                ((text[offset] == '?' || text[offset] == '@') && may_be_symbolic));
  const size_t initial = name + (peek(text, name) == '_');
  if (is_upper(peek(text, initial))) return skip_while(text, initial, is_word_character);
  return initial > name && text[offset] != '$' ? initial : offset;
}

size_t tag_end(std::string_view text, size_t offset, std::string_view opening) {
  if (!text.substr(offset).starts_with(opening)) return offset;
  const size_t name_end = skip_while(text, offset + opening.size(), is_cell_name_character);
  if (peek(text, name_end) != '>') return offset;
  return name_end + 1 + (text.substr(name_end + 1).starts_with(kFragmentSuffix) ? kFragmentSuffix.size() : 0);
}

size_t name_end(std::string_view text, size_t offset) {
  return skip_while(text, offset + (peek(text, offset) == '#'), is_alphanumeric);
}

bool splits_word(std::string_view text, size_t end) {
  return is_word_character(text[end - 1]) && is_word_character(peek(text, end));
}

}  // namespace

bool is_sign_after_operand(std::string_view text, size_t offset) {
  if ((text[offset] != '-' && text[offset] != '+') || !is_digit(peek(text, offset + 1)) || offset == 0) return false;
  const size_t before = text.find_last_not_of(' ', offset - 1);
  return before != std::string_view::npos &&
         (is_word_character(text[before]) || text[before] == ')' || text[before] == ']');
}

Scanner::Scanner(const Grammar& grammar, RegexCache& regexes) : grammar_(grammar) {
  const auto compile = [&](const Terminal& terminal) {
    return &regexes.get(translate_regex(terminal.text, grammar.lexicals, terminal.span), terminal.span);
  };
  for (TerminalId id : grammar.terminals.ids()) {
    const Terminal& terminal = grammar.terminals[id];
    if (terminal.kind == Terminal::Kind::Word) {
      words_.emplace_back(terminal.text, id);
      const bool looks_like_comment = terminal.text.starts_with("//") || terminal.text.starts_with("/*");
      if (looks_like_comment && grammar.options.notion == Notion::Ground) has_comments_ = false;
    } else if (terminal.kind == Terminal::Kind::Regex) {
      regexes_.emplace_back(compile(terminal), id);
    } else if (terminal.kind != Terminal::Kind::End) {
      notation_.push_back(id);
    }
  }
  std::sort(words_.begin(), words_.end());
  for (const Terminal& pattern : grammar.layout.patterns) {
    if (pattern.kind == Terminal::Kind::Regex) layout_.push_back(compile(pattern));
  }
  const auto& cells = grammar.definition.configuration.cells;
  for (CellId cell : cells.ids()) cells_.emplace(cells[cell].name, cell);
}

uint32_t Scanner::skip_layout(Span text, uint32_t offset) {
  while (offset < text.end) {
    const size_t end = layout_end(text, offset);
    if (end == offset) break;
    offset = end;
  }
  return offset;
}

size_t Scanner::layout_end(Span text, size_t offset) {
  if (!grammar_.layout.is_default) return declared_layout_end(text, offset);
  const std::string_view source = text_through(text);
  if (is_space(source[offset])) return skip_while(source, offset, is_space);
  if (grammar_.options.notion == Notion::Rule && source.substr(offset).starts_with(kLineBreak) &&
      !grammar_.has_word(kLineBreak)) {
    return offset + kLineBreak.size();
  }
  const size_t end = has_comments_ ? comment_end(source, offset) : offset;
  if (end == std::string_view::npos) throw unclosed_comment(text, offset, "/*", "*/");
  return end;
}

size_t Scanner::declared_layout_end(Span text, size_t offset) {
  const std::string_view source = text_through(text);
  for (const auto& [opening, closing] : grammar_.layout.nesting_comments) {
    if (source.substr(offset).starts_with(opening)) return nesting_comment_end(text, offset, opening, closing);
  }
  size_t length = grammar_.layout.patterns.empty() && is_space(source[offset]) ? 1 : 0;
  for (const TokenRegex* regex : layout_) length = std::max(length, regex->match(source, offset));
  for (const Terminal& pattern : grammar_.layout.patterns) {
    const bool matches = pattern.kind == Terminal::Kind::Word && source.substr(offset).starts_with(pattern.text);
    if (matches) length = std::max(length, pattern.text.size());
  }
  if (length == 0) return offset;
  // Layout competes for the longest match like any token.
  find_matches(source, offset);
  return matches_.empty() || matches_.front().end <= offset + length ? offset + length : offset;
}

std::span<const Lexeme> Scanner::scan(Span text, uint32_t offset) {
  lexemes_.clear();
  terminals_.clear();
  if (offset == text.end) {
    terminals_.push_back(TerminalId::End);
    lexemes_.push_back({offset, terminals_});
    return lexemes_;
  }
  const std::string_view source = text_through(text);
  find_matches(source, offset);
  terminals_.reserve(2 * matches_.size());  // the lexemes point into it
  for (auto first = matches_.begin(); first != matches_.end();) {
    const uint32_t end = first->end;
    const auto last = std::find_if(first, matches_.end(), [&](const Match& match) { return match.end != end; });
    if (first == matches_.begin() || !splits_word(source, end)) add_lexemes({first, last});
    first = last;
  }
  return lexemes_;
}

// A lexeme for each rank. A word that is not reserved joins the first.
void Scanner::add_lexemes(std::span<const Match> of_one_length) {
  size_t begin = terminals_.size();
  for (size_t index = 0; index < of_one_length.size(); ++index) {
    const Match& match = of_one_length[index];
    terminals_.push_back(match.terminal);
    const bool is_last = index + 1 == of_one_length.size();
    if (!is_last && (match.rank == kUnreservedRank || match.rank == of_one_length[index + 1].rank)) continue;
    lexemes_.push_back({match.end, std::span(terminals_).subspan(begin)});
    if (match.rank == kReservedRank) return;
    begin = terminals_.size();
  }
}

void Scanner::find_matches(std::string_view text, size_t offset) {
  matches_.clear();
  match_words(text, offset);
  const bool is_operator = grammar_.options.split_signs && !matches_.empty() && is_sign_after_operand(text, offset);
  for (const auto& [regex, id] : regexes_) {
    const size_t length = is_operator ? 0 : regex->match(text, offset);
    if (length == 0) continue;
    const int precedence = std::clamp(grammar_.terminals[id].precedence, -kMaxPrecedence, kMaxPrecedence);
    matches_.push_back({static_cast<uint32_t>(offset + length), 2 * precedence, id});
  }
  for (TerminalId id : notation_) {
    const size_t end = match_notation(grammar_.terminals[id], text, offset);
    if (end == offset) continue;
    const bool is_quotation = grammar_.terminals[id].kind == Terminal::Kind::Quotation;
    matches_.push_back({static_cast<uint32_t>(end), is_quotation ? INT_MIN : kNotationRank, id});
  }
  std::sort(matches_.begin(), matches_.end(), [](const Match& left, const Match& right) {
    return std::tie(right.end, right.rank, left.terminal) < std::tie(left.end, left.rank, right.terminal);
  });
}

std::vector<TerminalId> Scanner::patterns_matching(std::string_view word) const {
  std::vector<TerminalId> matching;
  for (const auto& [regex, id] : regexes_) {
    if (regex->match(word, 0) == word.size()) matching.push_back(id);
  }
  return matching;
}

// Narrows the sorted words one character at a time.
void Scanner::match_words(std::string_view text, size_t offset) {
  // In K's notation a name is one token, even if nothing declares it.
  const bool keeps_names_whole = grammar_.options.notion != Notion::Program && is_letter(text[offset]);
  auto first = words_.begin();
  auto last = words_.end();
  for (size_t depth = 0; first != last && offset + depth < text.size(); ++depth) {
    const auto next = static_cast<unsigned char>(text[offset + depth]);
    const auto at_depth = [depth](const auto& word) { return static_cast<unsigned char>(word.first[depth]); };
    first = std::partition_point(first, last, [&](const auto& word) { return at_depth(word) < next; });
    last = std::partition_point(first, last, [&](const auto& word) { return at_depth(word) == next; });
    if (first == last || first->first.size() != depth + 1) continue;
    const size_t end = offset + depth + 1;
    if (!keeps_names_whole || !is_alphanumeric(text[end - 1]) || !is_alphanumeric(peek(text, end))) {
      const int rank = grammar_.terminals[first->second].reserved ? kReservedRank : kUnreservedRank;
      matches_.push_back({static_cast<uint32_t>(end), rank, first->second});
    }
    ++first;
  }
}

size_t Scanner::match_notation(const Terminal& terminal, std::string_view text, size_t offset) const {
  switch (terminal.kind) {
    case Terminal::Kind::Quotation: return text[offset] == '"' ? quotation_end(text, offset) : offset;
    case Terminal::Kind::Variable: return variable_end(text, offset, grammar_.options.unknowns);
    case Terminal::Kind::QuotedLabel: return match_quoted_label(text, offset);
    case Terminal::Kind::SortSuffix: {
      if (!text.substr(offset).starts_with(terminal.text)) return offset;
      const size_t name = offset + terminal.text.size();
      const size_t end = sort_name_end(text, name);
      return end > name ? end : offset;
    }
    case Terminal::Kind::OpenTag:
    case Terminal::Kind::CloseTag: {
      const size_t end = tag_end(text, offset, terminal.kind == Terminal::Kind::OpenTag ? "<" : "</");
      return end > offset && cell_of_tag(text.substr(offset, end - offset)) ? end : offset;
    }
    default: return match_label(terminal.arity, text, offset);
  }
}

// A cast is one token, so a keyword may touch it, as in `E:Expor`.
size_t Scanner::sort_name_end(std::string_view text, size_t name) const {
  const size_t word_end = name_end(text, name);
  const size_t width_end = skip_while(text, word_end + 1, is_digit) + 1;  // MInt{8}
  if (peek(text, word_end) == '{' && sort_named(text.substr(name, width_end - name))) return width_end;
  for (size_t end = word_end; end > name; --end) {
    const bool is_whole = end == word_end || grammar_.has_word(text.substr(end, word_end - end));
    if (is_whole && sort_named(text.substr(name, end - name))) return end;
  }
  return name;
}

// Labels may hold brackets and commas, so the longest that exists is taken.
size_t Scanner::match_quoted_label(std::string_view text, size_t offset) const {
  if (text[offset] != '\'') return offset;
  for (size_t end = skip_while(text, offset, std::not_fn(is_space)); end > offset + 1; --end) {
    if (splits_word(text, end) || text[end - 1] == '`') continue;
    const std::optional<SymbolId> symbol =
        grammar_.definition.signature.find_symbol(unquoted_label(text.substr(offset, end - offset)));
    if (symbol && grammar_.definition.signature[*symbol].production != ProductionId::None) return end;
  }
  // A label needs no production.
  const size_t name_end = skip_while(text, offset + 1, is_word_character);
  return name_end > offset + 1 && peek(text, name_end) == '(' ? name_end : offset;
}

size_t Scanner::match_label(uint32_t arity, std::string_view text, size_t offset) const {
  const bool is_quoted = text[offset] == '`';
  if (!is_quoted && !is_lower(text[offset]) && text[offset] != '#') return offset;
  const size_t end = is_quoted ? quotation_end(text, offset) : name_end(text, offset);
  if (end == offset || peek(text, skip_while(text, end, is_space)) != '(') return offset;
  const std::string_view token = text.substr(offset, end - offset);
  if (!matches_.empty() && matches_.back().end == end && matches_.back().rank == kReservedRank) return offset;
  if (const auto symbol = symbol_of_label(token)) {
    return grammar_.definition.signature[*symbol].arguments.size() == arity ? end : offset;
  }
  return arity == 1 && sort_of_predicate(token) ? end : offset;
}

std::string unquoted_label(std::string_view token) {
  std::string label;
  for (size_t at = 1; at < token.size(); ++at) {
    const bool opens_inner_label = token[at] == '\'' && token[at - 1] == '"';  // as in '.List{"'_,_"}
    if (token[at] != '`' && !opens_inner_label) label += token[at];
  }
  return label;
}

std::optional<SortId> Scanner::sort_named(std::string_view name) const {
  const std::optional<SortId> sort = grammar_.definition.signature.find_sort(name);
  const bool is_visible = sort && index_of(*sort) < grammar_.order.size() && grammar_.visible_sorts[index_of(*sort)];
  return is_visible ? sort : std::nullopt;
}

SortId Scanner::sort_of_suffix(std::string_view token) const {
  return sort_named(token.substr(token.find_last_of(":>") + 1)).value_or(SortId::K);
}

std::optional<CellId> Scanner::cell_of_tag(std::string_view token) const {
  const size_t name = token.starts_with("</") ? 2 : 1;
  const auto found = cells_.find(std::string(token.substr(name, token.find('>') - name)));
  return found == cells_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<SymbolId> Scanner::symbol_of_label(std::string_view token) const {
  std::string label;
  if (token.starts_with('`')) token = token.substr(1, token.size() - 2);
  for (size_t at = 0; at < token.size(); ++at) label += token[token[at] == '\\' && at + 1 < token.size() ? ++at : at];
  const Signature& signature = grammar_.definition.signature;
  const std::optional<SymbolId> symbol = signature.find_symbol(label);
  if (!symbol || signature[*symbol].production == ProductionId::None) return std::nullopt;
  return signature[*symbol].kind == SymbolKind::Token ? std::nullopt : symbol;
}

std::optional<SortId> Scanner::sort_of_predicate(std::string_view token) const {
  return token.starts_with("is") ? sort_named(token.substr(2)) : std::nullopt;
}

}  // namespace kparse
