#include "kparse/inner/errors/syntax_error.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kparse/inner/characters.hpp"
#include "kparse/inner/errors/wording.hpp"
#include "kparse/outer/spelling.hpp"

namespace kparse {

using namespace kcore;

namespace {

constexpr size_t kMaxListed = 8;
constexpr size_t kMaxListedOperators = 4;

void add_new(std::vector<std::string>& texts, std::string text) {
  if (std::find(texts.begin(), texts.end(), text) == texts.end()) texts.push_back(std::move(text));
}

std::string end_of_text(Notion notion) {
  if (notion == Notion::Rule) return "the end of the rule";
  return notion == Notion::Program ? "the end of the program" : "the end of the term";
}

std::string describe_terminal(const Chart& chart, const Item& item) {
  const Grammar& grammar = chart.grammar();
  const Terminal& terminal = grammar.terminals[grammar.slots[item.slot].terminal];
  switch (terminal.kind) {
    case Terminal::Kind::End: return end_of_text(grammar.options.notion);
    case Terminal::Kind::Word: return "`" + terminal.text + "`";
    case Terminal::Kind::CloseTag: return fmt::format("`</{}`", chart.token(item.origin).text().substr(1));
    case Terminal::Kind::SortSuffix: return "`" + terminal.text + "Sort`";
    case Terminal::Kind::Regex: return "text that matches " + abridge(terminal.text);
    default: return "a string";
  }
}

std::string describe_argument(const Grammar& grammar, SortId sort) {
  if (sort == SortId::Bag) return "a cell";
  if (sort == SortId::K || sort == SortId::KItem || grammar.order.is_private(sort)) return "a term";
  const std::string name = sort_text(grammar, sort);
  return (std::string_view("AEIOU").find(name[0]) == std::string_view::npos ? "a " : "an ") + name;
}

// What would carry on the phrases that are under way, then a few of the operators that could start a new one.
std::string describe_expected(const Chart& chart) {
  const Grammar& grammar = chart.grammar();
  const Definition& definition = grammar.definition;
  const bool is_program = grammar.options.notion == Notion::Program;
  std::vector<std::string> needed;
  std::vector<std::string> operators;
  for (ItemId id = chart.first_item(chart.token_count()); id < chart.first_item(chart.token_count() + 1); ++id) {
    const Item& item = chart.item(id);
    const Slot& slot = grammar.slots[item.slot];
    const Phrase& phrase = grammar.phrases[slot.phrase];
    if (slot.is_end()) continue;
    std::string text = slot.is_terminal() ? describe_terminal(chart, item) : describe_argument(grammar, slot.sort);
    const bool is_operator = item.link.previous == kNoItem && item.link.child != kNoItem;
    if (!is_operator) {
      add_new(needed, std::move(text));
    } else if (phrase.source != ProductionId::None &&
               (is_program || !definition.modules[definition.productions[phrase.source].module].in_prelude)) {
      const bool ends_phrase = slot.is_terminal() && grammar.slots[item.slot + 1].is_end();
      const bool is_separator = definition.productions[phrase.source].kind == Production::Kind::ListCons;
      add_new(is_program && (ends_phrase || is_separator || slot.is_argument()) ? needed : operators, std::move(text));
    }
  }
  std::erase_if(operators,
                [&](const std::string& text) { return std::find(needed.begin(), needed.end(), text) != needed.end(); });
  if (needed.size() > kMaxListed) {
    needed.resize(kMaxListed);
    needed.emplace_back("something else");
  } else if (operators.size() > kMaxListedOperators) {
    needed.push_back(fmt::format("an operator such as {} or {}", operators[0], operators[1]));
  } else {
    needed.insert(needed.end(), operators.begin(), operators.end());
  }
  return list_alternatives(needed);
}

// The longest token at the offset, or else the word or the character there.
Span token_at(const Chart& chart, uint32_t offset) {
  const Span text = chart.text();
  const std::string_view source = std::string_view(text.file->text()).substr(0, text.end);
  const std::span<const Lexeme> lexemes = chart.language().scanner.scan(text, offset);
  size_t end = skip_while(source, offset + (peek(source, offset) == '#'), is_word_character);
  if (end == offset) end = skip_while(source, offset + 1, [](char c) { return (c & 0xC0) == 0x80; });
  if (!lexemes.empty() && (lexemes[0].end > end || !is_word_character(peek(source, lexemes[0].end))))
    end = lexemes[0].end;
  return {text.file, offset, static_cast<uint32_t>(end)};
}

std::vector<std::string> known_words(const Grammar& grammar) {
  std::vector<std::string> words;
  for (const Terminal& terminal : grammar.terminals) {
    if (terminal.kind == Terminal::Kind::Word && terminal.text.size() > 1) words.push_back(terminal.text);
  }
  for_each_bit(grammar.visible_sorts, [&](uint32_t sort) {
    if (grammar.options.notion == Notion::Rule) words.push_back("is" + sort_text(grammar, SortId{sort}));
  });
  return words;
}

// A misspelt keyword is read as an identifier, and the parser stops only some tokens later.
void note_near_keyword(const Chart& chart, Span stuck, Diagnostic& diagnostic) {
  const std::vector<std::string> words = known_words(chart.grammar());
  const auto note = [&](Span token) {
    if (token.text().size() < 3 || !is_letter(token.text()[0]) || chart.grammar().has_word(token.text())) return false;
    const std::string near = nearest_name(token.text(), words);
    if (!near.empty()) diagnostic.note(token, fmt::format("did you mean `{}` for `{}`?", near, token.text()));
    return !near.empty();
  };
  if (note(stuck) || chart.grammar().options.notion != Notion::Program) return;
  const uint32_t line = stuck.position().line;
  for (uint32_t token = chart.token_count(), left = 16; token > 0 && left > 0; --token, --left) {
    if (chart.token(token - 1).position().line != line || note(chart.token(token - 1))) return;
  }
}

Diagnostic unknown_text(const Chart& chart, Span token) {
  const Grammar& grammar = chart.grammar();
  const std::string_view text = token.text();
  if (text == "\"") return {Severity::Error, token, "this string is never closed, or has an escape that K lacks"};
  if (static_cast<unsigned char>(text[0]) < ' ') {
    return {Severity::Error, token, fmt::format("unexpected control character U+{:04X}", int{text[0]})};
  }
  if (grammar.options.notion != Notion::Rule || !is_word_character(text.back())) {
    return {Severity::Error, token,
            fmt::format("unexpected `{}`; expected {}", abridge(text), describe_expected(chart))};
  }
  std::string hint = did_you_mean(text, known_words(grammar));
  const bool is_call = peek(token.file->text(), token.end) == '(';
  if (hint.empty() && !is_call && is_lower(text[0])) hint = "; a variable begins with a capital letter";
  if (hint.empty() && is_digit(text[0])) hint = "; add `imports INT` for numbers";
  return {Severity::Error, token, fmt::format("no syntax in scope has `{}`{}", abridge(text), hint)};
}

}  // namespace

Diagnostic unexpected_token(const Chart& chart) {
  const Span text = chart.text();
  const uint32_t count = chart.token_count();
  const Notion notion = chart.grammar().options.notion;
  if (chart.stuck_at() == text.end) {
    return {Severity::Error, chart.span(count, count),
            fmt::format("expected {} before {}", describe_expected(chart), end_of_text(notion))};
  }
  const Span token = token_at(chart, chart.stuck_at());
  const std::span<const Lexeme> lexemes = chart.language().scanner.scan(text, token.begin);
  if (lexemes.empty() || lexemes[0].end < token.end) return unknown_text(chart, token);
  Diagnostic diagnostic(Severity::Error, token,
                        fmt::format("unexpected `{}`; expected {}", abridge(token.text()), describe_expected(chart)));
  if (count > 0 && chart.token(count - 1).position().line != token.position().line) {
    diagnostic.note(chart.span(count, count), "something may be missing here");
  }
  note_near_keyword(chart, token, diagnostic);
  return diagnostic;
}

}  // namespace kparse
