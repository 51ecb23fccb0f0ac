#include "kparse/outer/parser.hpp"

#include <fmt/core.h>

#include "kparse/outer/advice.hpp"
#include "kparse/outer/grammar.hpp"
#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"

namespace kparse::outer {
namespace {

using peg::take;

constexpr size_t kMaxSyntaxErrors = 50;
constexpr size_t kMaxBracketsInAttributes = 100;

// The word, string, character or run of punctuation that `rest` starts with.
std::string_view first_token(std::string_view rest) {
  constexpr size_t kLongest = 40;
  peg::Input in = peg::input_of(rest.substr(0, kLongest));
  using Symbols = peg::plus<peg::one<':', '=', '|', '-', '<', '>', '/', '*'>>;
  using Character = peg::seq<peg::any, peg::star<peg::range<'\x80', '\xBF'>>>;
  take<peg::sor<peg::plus<peg::identifier_other>, peg::Quoted, Symbols, Character>>(in);
  return rest.substr(0, in.current() - rest.data());
}

class Parser {
 public:
  Parser(Span text, kcore::Diagnostics& diagnostics)
      : in_(peg::input_of(text.text())), tree_(*text.file), diagnostics_(diagnostics) {}

  FileSyntax parse_file() {
    attempt([&] { take<grammar::Layout>(in_); });
    while (!in_.empty() && errors_ < kMaxSyntaxErrors) {
      if (peg::starts_with<grammar::Word<"module">>(rest())) {
        parse_module();
      } else if (!attempt([&] { take<peg::Expect<grammar::Requires, "'module' or 'requires'">>(in_, tree_); })) {
        skip<grammar::ToNextModule>();
        is_whole_ = false;
      }
    }
    FileSyntax file = tree_.take_file();
    file.is_whole = is_whole_ && errors_ < kMaxSyntaxErrors;
    return file;
  }

 private:
  std::string_view rest() const { return {in_.current(), in_.size()}; }
  uint32_t offset() const { return tree_.span_of(rest()).begin; }

  template <class Step>
  bool attempt(Step step) {
    try {
      step();
      return true;
    } catch (const peg::Unexpected& fault) {
      in_.iterator() = fault.at;
      report(fault.wanted);
      tree_.take_attributes();
      // An open comment has swallowed the rest of the file.
      if (rest().starts_with("/*")) give_up();
      return false;
    }
  }

  void give_up() {
    in_.bump(in_.size());
    errors_ = kMaxSyntaxErrors;
  }

  template <class Rule>
  void skip() {
    attempt([&] { take<Rule>(in_); });
  }

  void report(std::string_view wanted) {
    ++errors_;
    const kcore::Diagnostic error = describe(wanted, first_token(rest()));
    // The first error on a line has thrown the parser off for the rest of it.
    if (std::exchange(line_of_error_, error.begin.line) != error.begin.line) diagnostics_.push_back(error);
  }

  kcore::Diagnostic describe(std::string_view wanted, std::string_view found) const {
    Span span = tree_.span_of(found);
    const Span before{span.file, 0, tree_.last_token_end()};
    if (std::optional<kcore::Diagnostic> pasted = find_pasted_character(span)) return *pasted;
    if (std::optional<kcore::Diagnostic> quoting = find_fault_in_quotes(span)) return *quoting;
    if (found.empty()) return syntax_fault(before.at_end(), fmt::format("expected {}, but the file ends", wanted));
    if (wanted.find("this") != std::string_view::npos && !wanted.ends_with("attributes"))
      return syntax_fault(span, fmt::format("expected {}", wanted));
    // What is missing before the next sentence, or the next line of this one, belongs to the line before.
    const bool starts_production =
        (found == "|" || found == ">") && (wanted.ends_with("attributes") || wanted.ends_with("or a sort"));
    if ((peg::starts_with<grammar::SentenceWord>(found) || starts_production) && !wanted.starts_with("'module'"))
      span = before.at_end();
    return syntax_fault(span, fmt::format("expected {}, but found '{}'{}", wanted, found,
                                          advice_for({wanted, found, before.text(), rest().substr(found.size())})));
  }

  static kcore::Diagnostic syntax_fault(Span span, std::string message) {
    return {kcore::Severity::Error, kcore::MessageCode::OuterSyntax, span, std::move(message)};
  }

  void parse_module() {
    if (!attempt([&] { take<grammar::ModuleHeader>(in_, tree_); })) {
      skip<grammar::ToNextSentence>();
      is_whole_ &= !tree_.module().name.text.empty();
    }
    bool closed = false;
    while (!closed && errors_ < kMaxSyntaxErrors) {
      if (in_.empty() || peg::starts_with<grammar::Word<"module">>(rest())) {
        report_missing_end();
        break;
      }
      const uint32_t begin = offset();
      const size_t sorts_before = tree_.module().syntax.size();
      if (attempt([&] { closed = !parse_sentence(); })) continue;
      if (take<peg::seq<grammar::Word<"end">, peg::plus<peg::blank>, grammar::Word<"module">>>(in_)) {
        skip<grammar::Layout>();
        break;
      }
      const std::vector<SyntaxSentence>& syntax = tree_.module().syntax;
      if (syntax.size() > sorts_before && !syntax.back().blocks.empty()) {
        recover_productions();
      } else {
        if (offset() == begin) skip<grammar::SkippedWord>();
        skip<grammar::ToNextSentence>();
        mark_broken_since(begin);
      }
      if (in_.empty()) break;
    }
    tree_.module().span.end = tree_.last_token_end();
  }

  // A last line that is nearly `endmodule` has gone into the sentence before it.
  void report_missing_end() {
    const Span end{tree_.module().span.file, tree_.last_token_end(), tree_.last_token_end()};
    const std::string_view before = Span{end.file, 0, end.end}.text();
    const std::string_view last_word = before.substr(before.find_last_of(" \t\n") + 1);
    const bool is_stray_keyword =
        !in_.empty() &&
        !peg::starts_with<peg::seq<grammar::Word<"module">, peg::plus<peg::space>, grammar::ModuleName>>(rest());
    if (line_of_error_ >= end.position().line || is_stray_keyword) return;
    std::vector<Bubble>& bubbles = tree_.module().bubbles;
    if (nearest_keyword(last_word) == "endmodule" && !bubbles.empty() && bubbles.back().span.end == end.end) {
      diagnostics_.push_back(misspelt_keyword(tree_.span_of(last_word)));
      Bubble& last = bubbles.back();
      const std::string_view body = trimmed(last.text.text().substr(0, last.text.text().size() - last_word.size()));
      if (body.empty()) return bubbles.pop_back();
      last.text.end = last.span.end = tree_.span_of(body).end;
      return finish_bubble(last);
    }
    diagnostics_.push_back(
        syntax_fault(end, fmt::format("module {} needs an 'endmodule' here", tree_.module().name.text))
            .guess({end, "\nendmodule"}, kcore::Certainty::Certain));
  }

  void mark_broken_since(uint32_t begin) {
    tree_.module().broken.push_back({tree_.module().span.file, begin, offset()});
  }

  // One faulty production need not hide the rest of its sentence.
  void recover_productions() {
    do {
      const uint32_t begin = tree_.drop_production_at(offset());
      if (nearest_keyword(first_token(rest())).empty()) {
        skip<grammar::ToNextProduction>();
      } else {
        skip<grammar::ToNextSentence>();
      }
      mark_broken_since(begin);
    } while (errors_ < kMaxSyntaxErrors && !attempt([&] { take<grammar::MoreProductions>(in_, tree_); }));
  }

  // False at the end of the module.
  bool parse_sentence() {
    if (take<grammar::BubbleSentence>(in_, tree_)) {
      finish_bubble(tree_.module().bubbles.back());
      return true;
    }
    if (take<peg::sor<grammar::Syntax, grammar::Import>>(in_, tree_)) return true;
    take<peg::Expect<grammar::Keyword<"endmodule">,
                     "'syntax', 'rule', 'context', 'configuration', 'imports' or 'endmodule'">>(in_, tree_);
    return false;
  }

  void finish_bubble(Bubble& bubble) {
    if (!bubble.text) {
      const std::string keyword(bubble.span.text());
      diagnostics_.push_back(syntax_fault(bubble.span, fmt::format("this '{}' has nothing after it", keyword)));
      tree_.module().bubbles.pop_back();
      return;
    }
    bubble.whole_text = bubble.text;
    const std::string_view text = bubble.text.text();
    if (!text.ends_with(']')) return;
    // A value such as latex(\left[) need not balance its brackets, so each `[` is tried, from the last.
    size_t open = text.size();
    for (size_t tried = 0; tried < kMaxBracketsInAttributes; ++tried) {
      open = text.rfind('[', open - 1);
      if (open == 0 || open == std::string_view::npos || take_attributes(bubble, open)) return;
    }
  }

  bool take_attributes(Bubble& bubble, size_t open) {
    const std::string_view text = bubble.text.text();
    const std::string_view body = trimmed(text.substr(0, open));
    if (bubble.kind == Bubble::Kind::Configuration && !body.ends_with('>')) return false;
    TreeBuilder attributes(*bubble.text.file);
    peg::Input in = peg::input_of(text.substr(open));
    try {
      if (!take<grammar::BubbleAttributes>(in, attributes)) return false;
    } catch (const peg::Unexpected&) {
      return false;
    }
    bubble.attributes = attributes.take_attributes();
    bubble.text = tree_.span_of(body);
    return true;
  }

  peg::Input in_;
  TreeBuilder tree_;
  kcore::Diagnostics& diagnostics_;
  size_t errors_ = 0;
  uint32_t line_of_error_ = 0;
  bool is_whole_ = true;
};

}  // namespace

FileSyntax parse_outer(Span text, kcore::Diagnostics& diagnostics) { return Parser(text, diagnostics).parse_file(); }

}  // namespace kparse::outer
