#include "kparse/outer/parser.hpp"

#include <fmt/core.h>

#include "kparse/outer/grammar.hpp"
#include "kparse/outer/spelling.hpp"
#include "kparse/outer/text.hpp"

namespace kparse::outer {
namespace {

using peg::take;

constexpr size_t kMaxSyntaxErrors = 50;

bool is_word_character(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

// The word, string, character or run of punctuation that `rest` starts with.
std::string_view first_token(std::string_view rest) {
  constexpr size_t kLongest = 40;
  peg::Input in = peg::input_of(rest.substr(0, kLongest));
  using Symbols = peg::plus<peg::one<':', '=', '|', '-', '<', '>', '/', '*'>>;
  using Character = peg::seq<peg::any, peg::star<peg::range<'\x80', '\xBF'>>>;
  take<peg::sor<peg::plus<peg::identifier_other>, peg::Quoted, Symbols, Character>>(in);
  return rest.substr(0, in.current() - rest.data());
}

// What to do about a token that a production or a module cannot have there.
std::string advice(std::string_view wanted, std::string_view found) {
  const bool in_production = wanted.starts_with("a terminal");
  const bool in_module = wanted.starts_with("'syntax'");
  if (is_word_character(found.front()) && (in_production || in_module || wanted.starts_with("'module'"))) {
    std::string near = did_you_mean(
        found, {"syntax", "rule", "context", "configuration", "imports", "module", "endmodule", "requires"});
    if (!near.empty()) return near;
  }
  if (in_module && found.starts_with("require")) return "; 'requires' goes before the first module";
  if (wanted == "an attribute" && !is_word_character(found.front())) return "";
  if (!in_production || peg::starts_with<grammar::SentenceWord>(found) || found == "|" || found == ">") return "";
  if (found == "::=") return "; is 'syntax' missing before the sort?";
  if (found == "'") return "; a terminal takes double quotes";
  return fmt::format("; if it is a terminal, write \"{}\"", found);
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
      }
    }
    return std::move(tree_.file());
  }

 private:
  std::string_view rest() const { return {in_.current(), in_.size()}; }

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
    const std::string_view found = first_token(rest());
    Span span = tree_.span_of(found);
    std::string message = explain_pasted_character(found);
    if (message.empty() && found.empty()) {
      span.begin = span.end = tree_.last_token_end();
      message = fmt::format("expected {}, but the file ends", wanted);
    } else if (message.empty() && wanted.find("this") != std::string_view::npos && !wanted.ends_with("attributes")) {
      message = fmt::format("expected {}", wanted);
    } else if (message.empty()) {
      message = fmt::format("expected {}, but found '{}'{}", wanted, found, advice(wanted, found));
      // What is missing before the next sentence, or the next line of this one, belongs to the line before.
      if (peg::starts_with<grammar::SentenceWord>(found) ||
          (wanted.ends_with("attributes") && (found == "|" || found == ">"))) {
        if (!wanted.starts_with("'module'")) span.begin = span.end = tree_.last_token_end();
      }
    }
    diagnostics_.emplace_back(kcore::Severity::Error, span, std::move(message));
  }

  void parse_module() {
    if (!attempt([&] { take<grammar::ModuleHeader>(in_, tree_); })) skip<grammar::ToNextSentence>();
    bool closed = false;
    while (!closed && errors_ < kMaxSyntaxErrors) {
      if (in_.empty() || peg::starts_with<grammar::Word<"module">>(rest())) {
        const Span end{tree_.module().span.file, tree_.last_token_end(), tree_.last_token_end()};
        diagnostics_.emplace_back(kcore::Severity::Error, end,
                                  fmt::format("module {} needs an 'endmodule' here", tree_.module().name.text));
        break;
      }
      const char* begin = in_.current();
      if (attempt([&] { closed = !parse_sentence(); })) continue;
      if (in_.current() == begin) skip<grammar::SkippedWord>();
      skip<grammar::ToNextSentence>();
      tree_.module().broken.push_back(tree_.span_of({begin, static_cast<size_t>(in_.current() - begin)}));
      if (in_.empty()) break;
    }
    tree_.module().span.end = tree_.last_token_end();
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
      diagnostics_.emplace_back(kcore::Severity::Error, bubble.span,
                                fmt::format("this '{}' has nothing after it", keyword));
      tree_.module().bubbles.pop_back();
      return;
    }
    bubble.whole_text = bubble.text;
    const std::string_view brackets = tree_.final_brackets();
    if (brackets.empty() || bubble.kind == Bubble::Kind::Configuration) return;
    const std::string_view body = trimmed(bubble.text.text().substr(0, bubble.text.text().size() - brackets.size()));
    TreeBuilder attributes(*bubble.text.file);
    peg::Input in = peg::input_of(brackets);
    try {
      if (body.empty() || !take<grammar::BubbleAttributes>(in, attributes)) return;
    } catch (const peg::Unexpected&) {
      return;
    }
    bubble.attributes = attributes.take_attributes();
    bubble.text = tree_.span_of(body);
  }

  peg::Input in_;
  TreeBuilder tree_;
  kcore::Diagnostics& diagnostics_;
  size_t errors_ = 0;
};

}  // namespace

FileSyntax parse_outer(Span text, kcore::Diagnostics& diagnostics) { return Parser(text, diagnostics).parse_file(); }

}  // namespace kparse::outer
