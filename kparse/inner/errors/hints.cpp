#include "kparse/inner/errors/hints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/inner/characters.hpp"
#include "kparse/inner/chart/forest.hpp"
#include "kparse/inner/errors/wording.hpp"
#include "kparse/outer/rough_tokens.hpp"
#include "kparse/text/import_advice.hpp"
#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"

namespace kparse {

using namespace kcore;

namespace {

constexpr std::string_view kOpeners = "([{";
constexpr std::string_view kClosers = ")]}";
constexpr uint32_t kMaxTokensSinceKeyword = 16;

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

class Hints {
 public:
  Hints(const Chart& chart, Span token, Diagnostic& diagnostic)
      : chart_(chart), grammar_(chart.grammar()), token_(token), word_(token.text()), diagnostic_(diagnostic) {}

  bool add() {
    if (grammar_.options.notion == Notion::Rule && (foreign_habit() || empty_list())) return true;
    if (grammar_.options.notion == Notion::Program && (negative_number() || last_separator())) return true;
    return argument_count() || open_bracket() || keyword_as_name() || near_keyword();
  }

 private:
  bool note(Span place, std::string message) {
    diagnostic_.note(place, std::move(message));
    return true;
  }

  // Whether `visit` holds for one of the items that could have gone on, and its slot.
  template <class Visit>
  bool any_waiting(Visit visit) const {
    const uint32_t count = chart_.token_count();
    for (ItemId id = chart_.first_item(count); id < chart_.first_item(count + 1); ++id) {
      if (visit(chart_.item(id), grammar_.slots[chart_.item(id).slot])) return true;
    }
    return false;
  }

  // Notation from other languages, and from paper.
  bool foreign_habit() {
    const bool has_rewrite = chart_.has_token("=>");
    if (!has_rewrite && is_one_of(word_, {"=", "->", "-->", "==>"})) return note({}, "a rule rewrites with `=>`");
    if (is_one_of(word_, {"#", "--"}) && trimmed(token_.file->line(token_.position().line)).starts_with(word_)) {
      diagnostic_.advise("a comment starts with //", {token_, "//"}, Certainty::Certain);
      return true;
    }
    if (is_one_of(word_, {"->", "|-", "|>"})) return note({}, "an entry of a Map is written `key |-> value`");
    if (is_one_of(word_, {"if", "where", "provided", "require"}))
      return note({}, "a rule's condition follows `requires`");
    if (word_ == "=>" && has_rewrite) return note({}, "two rewrites in one term each need parentheses: `(A => B)`");
    const std::string_view source = token_.file->text();
    const bool ends_cell = word_ == "..." && source.substr(skip_while(source, token_.end, is_space)).starts_with("</");
    if (word_.starts_with('.') && !ends_cell &&
        (word_.starts_with("..") || source[token_.begin - (token_.begin > 0)] == '.')) {
      return note({}, "the rest of a cell is three dots, `...`, next to its tag");
    }
    const size_t name = skip_while(source, token_.end, is_space);
    const std::string_view sort = source.substr(name, skip_while(source, name, is_alphanumeric) - name);
    if (word_ == ":" && chart_.language().scanner.sort_named(sort)) {
      return note({}, fmt::format("a sort follows its colon without a space, as in `X:{}`", sort));
    }
    const std::string operators = builtin_operators(word_);
    return !operators.empty() && note({}, fmt::format("on K's own values `{}` is written {}", word_, operators));
  }

  bool negative_number() {
    Language& language = chart_.language();
    const std::string_view source = token_.file->text();
    if (!word_.starts_with('-') || !is_digit(peek(source, token_.begin + 1))) return false;
    const std::vector<TerminalId> numbers = language.scanner.patterns_matching("1");
    return language.scanner.patterns_matching("-1").empty() && !numbers.empty() &&
           any_waiting([&](const Item& item, const Slot& slot) {
             return slot.is_argument() && language.prediction.may_continue(item.slot, numbers);
           }) &&
           note({}, "the numbers of this language have no sign; for negative ones, its syntax must import INT-SYNTAX");
  }

  bool last_separator() {
    const uint32_t count = chart_.token_count();
    const bool is_closing = word_.empty() || (word_.size() == 1 && kClosers.find(word_[0]) != std::string_view::npos);
    return is_closing && any_waiting([&](const Item& item, const Slot&) {
             if (!is_rest_of_list(grammar_, item.slot) || !grammar_.slots[item.slot - 1].is_terminal()) return false;
             diagnostic_.label(chart_.token(count - 1),
                               "this stands between the elements of a list, and not after the last");
             return true;
           });
  }

  bool empty_list() {
    if (word_.size() != 1 || kClosers.find(word_[0]) == std::string_view::npos) return false;
    return any_waiting([&](const Item& item, const Slot& slot) {
      return slot.is_argument() && item.link.child == kNoItem && grammar_.order.list(slot.sort) &&
             note({}, fmt::format("in a rule, an empty list is written `.{}`", sort_text(grammar_, slot.sort)));
    });
  }

  bool argument_count() {
    if (word_ != "," && word_ != ")") return false;
    return any_waiting([&](const Item&, const Slot& slot) {
      const Phrase& phrase = grammar_.phrases[slot.phrase];
      if (phrase.form != Form::Apply || slot.is_end()) return false;
      const Definition& definition = grammar_.definition;
      const Production& call = definition.productions[phrase.source];
      if (!call.call_syntax || (slot.is_argument() && word_ == ",")) return false;
      std::string sorts;
      const std::vector<SortId>& arguments = definition.signature[call.symbol].arguments;
      for (SortId sort : arguments) sorts += (sorts.empty() ? "" : ", ") + sort_text(grammar_, sort);
      return note(definition.modules[call.module].in_prelude ? Span{} : call.span,
                  fmt::format("`{}({})` takes {} argument{}", call.items[0].text, sorts, arguments.size(),
                              arguments.size() == 1 ? "" : "s"));
    });
  }

  bool open_bracket() {
    if (!word_.empty() && (word_.size() != 1 || kClosers.find(word_[0]) == std::string_view::npos)) return false;
    std::vector<Span> open;
    for (uint32_t index = 0; index < chart_.token_count(); ++index) {
      const std::string_view text = chart_.token(index).text();
      if (text.size() != 1) continue;
      if (kOpeners.find(text[0]) != std::string_view::npos) open.push_back(chart_.token(index));
      if (kClosers.find(text[0]) != std::string_view::npos && !open.empty()) open.pop_back();
    }
    if (open.empty() || word_.starts_with(kClosers[kOpeners.find(open.back().text()[0])])) return false;
    diagnostic_.label(open.back(), fmt::format("this `{}` is still open", open.back().text()));
    return true;
  }

  bool keyword_as_name() {
    if (word_.empty() || !is_letter(word_[0]) || !grammar_.has_word(word_)) return false;
    Language& language = chart_.language();
    const std::vector<TerminalId> patterns = language.scanner.patterns_matching(word_);
    return any_waiting([&](const Item& item, const Slot& slot) {
      const bool is_due = slot.is_argument() && item.link.child == kNoItem && item.origin < chart_.token_count();
      return is_due && language.prediction.may_continue(item.slot, patterns) &&
             note({}, fmt::format("`{}` is a keyword, so it cannot be a name", word_));
    });
  }

  // A misspelt keyword is read as an identifier, and the parser stops only some tokens later.
  bool near_keyword() {
    if (word_.empty()) return false;
    const std::vector<std::string> words = known_words(grammar_);
    const auto suggest = [&](Span token) {
      const std::string_view text = token.text();
      if (text.size() < 3 || !is_letter(text[0]) || grammar_.has_word(text)) return false;
      const std::string near = nearest_name(text, words);
      if (near.empty()) return false;
      if (grammar_.options.notion != Notion::Rule)
        return note(token, fmt::format("did you mean `{}` for `{}`?", near, text));
      diagnostic_.advise(fmt::format("did you mean `{}` for `{}`?", near, text), respelling(token, near),
                         Certainty::Certain);
      return true;
    };
    if (suggest(token_)) return true;
    if (grammar_.options.notion != Notion::Program) return false;
    const uint32_t line = token_.position().line;
    const uint32_t count = chart_.token_count();
    for (uint32_t back = 1; back <= std::min(count, kMaxTokensSinceKeyword); ++back) {
      if (chart_.token(count - back).position().line != line) break;
      if (suggest(chart_.token(count - back))) return true;
    }
    return false;
  }

  // Wherever the word stands in the text.
  Fix respelling(Span word, const std::string& meant) const {
    Fix fix(word, meant);
    for (const Span other : outer::rough_tokens(chart_.text())) {
      if (other.text() == word.text() && other != word) fix.edits.emplace_back(other, meant);
    }
    return fix;
  }

  const Chart& chart_;
  const Grammar& grammar_;
  Span token_;
  std::string_view word_;
  Diagnostic& diagnostic_;
};

}  // namespace

bool add_hint(const Chart& chart, Span token, Diagnostic& diagnostic) { return Hints(chart, token, diagnostic).add(); }

void note_other_sort_of_program(const Chart& chart, SortId sort, Diagnostic& diagnostic) {
  if (sort == SortId::K || sort == SortId::KItem || chart.token_count() == 0) return;
  const Chart any(chart.language(), chart.text(), SortId::K);
  if (any.outcome() != Chart::Outcome::Parsed) return;
  Readings readings;
  add_readings(any, whole_text(any), readings);
  const Grammar& grammar = chart.grammar();
  Span declared;
  for (const CellDeclaration& cell : grammar.definition.configuration.cells) {
    if (!cell.initial) continue;
    for_each_variable(*cell.initial, [&](const Pattern& variable) {
      if (variable.name == "$PGM" && variable.sort == sort) declared = variable.span;
    });
  }
  diagnostic.note(declared, fmt::format("the text is {}, but it is parsed as {}{}",
                                        with_article(sort_text(grammar, grammar.phrases[readings[0].phrase].sort)),
                                        with_article(sort_text(grammar, sort)), declared ? ", the sort of $PGM" : ""));
}

void advise_import(const Chart& chart, const std::string& module, const std::string& advice, Diagnostic& diagnostic) {
  for (const Module& own : chart.grammar().definition.modules) {
    if (!own.span.contains(chart.text())) continue;
    diagnostic.advise(advice, adding_import(own.span, module), Certainty::Certain);
    return;
  }
  diagnostic.message += "; " + advice;
}

bool is_rest_of_list(const Grammar& grammar, uint32_t slot) {
  const Phrase& phrase = grammar.phrases[grammar.slots[slot].phrase];
  return phrase.form == Form::Apply && slot + 1 == phrase.end_slot && slot > phrase.first_slot &&
         grammar.definition.productions[phrase.source].kind == Production::Kind::ListCons;
}

std::string_view builtin_stem(std::string_view usual) {
  if (is_one_of(usual, {"+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "=/=", "and", "or", "not"})) return usual;
  constexpr std::array<std::pair<std::string_view, std::string_view>, 9> kOthers{{{"=", "=="},
                                                                                  {"!=", "=/="},
                                                                                  {"=!=", "=/="},
                                                                                  {"/=", "=/="},
                                                                                  {"<>", "=/="},
                                                                                  {"=<", "<="},
                                                                                  {"&&", "and"},
                                                                                  {"||", "or"},
                                                                                  {"!", "not"}}};
  for (const auto& [other, stem] : kOthers) {
    if (other == usual) return stem;
  }
  return "";
}

std::string builtin_operators(std::string_view usual) {
  const std::string_view stem = builtin_stem(usual);
  if (stem.empty()) return "";
  if (is_letter(stem[0])) return fmt::format("`{}Bool`", stem);
  if (stem[0] == '=') return fmt::format("`{0}Int` or `{0}K`", stem);
  return stem == "+" ? "`+Int` or `+String`" : fmt::format("`{}Int`", stem);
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

}  // namespace kparse
