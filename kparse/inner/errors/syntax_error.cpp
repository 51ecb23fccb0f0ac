#include "kparse/inner/errors/syntax_error.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/term/utf8.hpp"
#include "kparse/inner/characters.hpp"
#include "kparse/inner/errors/hints.hpp"
#include "kparse/inner/errors/wording.hpp"
#include "kparse/outer/rough_tokens.hpp"
#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"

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
  return with_article(sort_text(grammar, sort));
}

// What would carry on the phrases that are under way, then a few of the operators that could start a new one.
std::string describe_expected(const Chart& chart) {
  const Grammar& grammar = chart.grammar();
  const Definition& definition = grammar.definition;
  const bool is_program = grammar.options.notion == Notion::Program;
  const bool has_rewrite = chart.has_token("=>");
  const bool has_own_braces = std::any_of(grammar.phrases.begin(), grammar.phrases.end(), [&](const Phrase& phrase) {
    const Slot& first = grammar.slots[phrase.first_slot];
    return phrase.form == Form::Apply && first.is_terminal() && grammar.terminals[first.terminal].text == "{";
  });
  std::vector<std::string> needed;
  std::vector<std::string> operators;
  for (ItemId id = chart.first_item(chart.token_count()); id < chart.first_item(chart.token_count() + 1); ++id) {
    const Item& item = chart.item(id);
    const Slot& slot = grammar.slots[item.slot];
    const Phrase& phrase = grammar.phrases[slot.phrase];
    if (slot.is_end()) continue;
    const bool is_cast = phrase.form == Form::Cast || phrase.form == Form::Projection;
    if (is_cast && phrase.end_slot - phrase.first_slot > 2 && has_own_braces) continue;
    if ((phrase.form == Form::Sentence || phrase.form == Form::EnsuredSentence) && slot.is_terminal()) {
      if (has_rewrite && grammar.terminals[slot.terminal].text == "requires") add_new(needed, "`requires`");
      continue;
    }
    if (phrase.form == Form::Rewrite && slot.is_terminal() && !has_rewrite && item.origin == 0) add_new(needed, "`=>`");
    // After a separator, a program's list needs an element.
    const SortId wanted =
        is_program && is_rest_of_list(grammar, item.slot) ? grammar.slots[phrase.first_slot].sort : slot.sort;
    std::string text = slot.is_terminal() ? describe_terminal(chart, item) : describe_argument(grammar, wanted);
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
  std::stable_partition(needed.begin(), needed.end(), [](const std::string& text) { return text == "`=>`"; });
  std::erase_if(operators,
                [&](const std::string& text) { return std::find(needed.begin(), needed.end(), text) != needed.end(); });
  if (needed.size() > kMaxListed) {
    needed.resize(kMaxListed);
    needed.emplace_back("something else");
  } else if (operators.size() > kMaxListedOperators) {
    std::stable_partition(operators.begin(), operators.end(),
                          [](const std::string& text) { return text.starts_with('`'); });
    needed.push_back(fmt::format("an operator such as {} or {}", operators[0], operators[1]));
  } else {
    needed.insert(needed.end(), operators.begin(), operators.end());
  }
  return listed(needed, "or");
}

// The longest token at the offset, or else the word, the operator or the character there.
Span token_at(const Chart& chart, uint32_t offset) {
  const Span text = chart.text();
  const std::string_view source = std::string_view(text.file->text()).substr(0, text.end);
  const std::span<const Lexeme> lexemes = chart.language().scanner.scan(text, offset);
  size_t end = skip_while(source, offset + (peek(source, offset) == '#'), is_word_character);
  if (end == offset) end = skip_while(source, offset, is_operator_character);
  if (end == offset) end = skip_while(source, offset + 1, kcore::continues_character);
  if (!lexemes.empty()) end = std::max<size_t>(end, lexemes[0].end);
  return {text.file, offset, static_cast<uint32_t>(end)};
}

Diagnostic unexpected(const Chart& chart, Span token) {
  const std::string expected = describe_expected(chart);
  return {Severity::Error, MessageCode::UnexpectedToken, token,
          fmt::format("unexpected `{}`{}{}", abridge(token.text()), expected.empty() ? "" : "; expected ", expected)};
}

// The scanner has taken the dots one by one, the first as K's old way to write an empty term.
std::optional<Diagnostic> misplaced_dots(const Chart& chart) {
  const uint32_t count = chart.token_count();
  if (chart.grammar().options.notion != Notion::Rule || count < 2 || chart.token(count - 1).text() != ".")
    return std::nullopt;
  const Span before = chart.token(count - 2);
  const Span dots{before.file, chart.token(count - 1).begin, chart.token(count - 1).begin + 3};
  if (dots.text() != "...") return std::nullopt;
  Diagnostic error(Severity::Error, MessageCode::UnexpectedToken, dots, "expected a term before `...`");
  if (!before.text().starts_with("</")) return error;
  error.message = "`...` goes inside its cell, next to the tag";
  return error.guess({{dots.file, before.begin, dots.end}, "..." + std::string(before.text())}, Certainty::Certain);
}

// Of all the words in the rule that the grammar lacks, since a writer of `x` has also written `y`.
Fix capitalising(const Chart& chart, std::string_view first) {
  Fix fix(fmt::format("write `{}{}` for `{}`", upper_case(first.substr(0, 1)), first.substr(1), first), {});
  const std::vector<Span> tokens = outer::rough_tokens(chart.text());
  for (const Span word : tokens) {
    const bool is_used_again = std::ranges::count(tokens, word.text(), &Span::text) > 1;
    const bool is_unknown = is_lower(word.text()[0]) && !chart.grammar().has_word(word.text()) &&
                            chart.language().scanner.patterns_matching(word.text()).empty();
    if (word.text() == first || (is_unknown && is_used_again))
      fix.edits.emplace_back(Span{word.file, word.begin, word.begin + 1}, upper_case(word.text().substr(0, 1)));
  }
  return fix;
}

Diagnostic unknown_text(const Chart& chart, Span token) {
  const Grammar& grammar = chart.grammar();
  const std::string_view text = token.text();
  if (text == "\"")
    return {Severity::Error, MessageCode::UnexpectedToken, token,
            "this string is never closed, or has an escape that K lacks"};
  if (static_cast<unsigned char>(text[0]) < ' ') {
    return {Severity::Error, MessageCode::UnexpectedToken, token,
            fmt::format("unexpected control character U+{:04X}", int{text[0]})};
  }
  const bool is_name = grammar.options.notion == Notion::Rule && is_word_character(text.back());
  Diagnostic diagnostic = is_name ? Diagnostic(Severity::Error, MessageCode::UnknownWord, token,
                                               fmt::format("no syntax in scope has `{}`", abridge(text)))
                                  : unexpected(chart, token);
  if (add_hint(chart, token, diagnostic) || !is_name) return diagnostic;
  const bool is_call = peek(token.file->text(), token.end) == '(';
  // As a variable, a word that stands once would match anything: that loads, and is seldom meant.
  const bool may_be_variable =
      text.size() <= 2 || std::ranges::count(outer::rough_tokens(chart.text()), text, &Span::text) > 1;
  if (!is_call && is_lower(text[0]) && may_be_variable)
    diagnostic.advise("a variable begins with a capital letter", capitalising(chart, text));
  if (is_call || (is_lower(text[0]) && !may_be_variable)) diagnostic.message += "; declare it in a `syntax` sentence";
  if (is_digit(text[0])) advise_import(chart, "INT", "add `imports INT` for numbers", diagnostic);
  return diagnostic;
}

}  // namespace

Diagnostic unexpected_token(const Chart& chart) {
  const Span text = chart.text();
  const uint32_t count = chart.token_count();
  const Notion notion = chart.grammar().options.notion;
  if (chart.stuck_at() == text.end) {
    const std::string expected = describe_expected(chart);
    Diagnostic diagnostic(
        Severity::Error, MessageCode::UnexpectedToken, chart.span(count, count),
        fmt::format("expected {} before {}", expected.empty() ? "more" : expected, end_of_text(notion)));
    add_hint(chart, chart.span(count, count), diagnostic);
    return diagnostic;
  }
  const Span token = token_at(chart, chart.stuck_at());
  if (std::optional<Diagnostic> dots = misplaced_dots(chart)) return *dots;
  const std::span<const Lexeme> lexemes = chart.language().scanner.scan(text, token.begin);
  if (lexemes.empty() || lexemes[0].end < token.end) return unknown_text(chart, token);
  Diagnostic diagnostic = unexpected(chart, token);
  if (count > 0 && chart.token(count - 1).position().line != token.position().line) {
    diagnostic.label(chart.span(count, count), "something may be missing here");
  }
  add_hint(chart, token, diagnostic);
  return diagnostic;
}

}  // namespace kparse
