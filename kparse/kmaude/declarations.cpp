#include "kparse/kmaude/declarations.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kparse/text/spelling.hpp"

namespace kparse::kmaude {
namespace {

using kcore::Error;
using Words = std::vector<std::string>;

const Words kIncludes = {"including", "protecting", "extending", "inc", "pr", "ex"};
const Words kDeclarations = {"sort", "sorts", "xsort", "xsorts", "subsort", "subsorts",
                             "op",   "ops",   "xop",   "xops",   "var",     "vars"};
const Words kTermStatements = {"kconf", "kcxt", "keq", "krl", "knd", "eq", "ceq", "cq", "rl", "crl"};
const Words kRefusedStatements = {"mb", "cmb", "msg", "msgs", "class", "subclass", "strat", "strats", "sd", "csd"};

const Words kFlags = {"strict", "seqstrict", "aux", "ctor"};
const Words kWithWord = {"prec", "renameTo", "wrapping", "metadata"};
const Words kWithParentheses = {"strict", "seqstrict", "gather", "latex", "format"};
const Words kRefusedAttributes = {"assoc",  "comm",  "idem",    "id:",     "left",    "right", "iter",
                                  "memo",   "strat", "frozen",  "poly",    "special", "ditto", "config",
                                  "object", "msg",   "nonexec", "variant", "print"};
const Words kStatementAttributes = {"strict",   "seqstrict", "owise",   "otherwise", "label",
                                    "metadata", "nonexec",   "variant", "print"};

bool is_one_of(std::string_view word, const Words& words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

Words joined(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

// The last token, a full stop, is never taken.
class StatementReader {
 public:
  StatementReader(Tokens tokens, Module& module) : tokens_(tokens), module_(module) {}

  void run() {
    const Span start = tokens_[at_++];
    const std::string_view keyword = start.text();
    if (is_one_of(keyword, kIncludes)) return read_includes();
    if (is_one_of(keyword, kTermStatements)) return read_terms(keyword);
    if (keyword == "synonym" && module_.in_prelude) return module_.sorts.push_back({read_sort(), false, read_sort()});
    if (is_one_of(keyword, kRefusedStatements))
      throw Error(start, fmt::format("Maude's '{}' is not supported", keyword));
    if (!is_one_of(keyword, kDeclarations)) {
      throw Error(start,
                  fmt::format("expected a statement such as 'op', 'var' or 'krl', but found '{}'{}", keyword,
                              did_you_mean(keyword, joined(joined(kDeclarations, kTermStatements), {"including"}))));
    }
    const bool is_syntax = keyword.starts_with('x') || (module_.kind == Module::Kind::Syntax && !module_.in_prelude);
    if (keyword.starts_with("subsort")) return read_subsorts();
    if (keyword.starts_with("var")) return read_variables();
    if (keyword.find("sort") == std::string_view::npos) return read_operators(keyword.ends_with('s'), is_syntax);
    do {
      module_.sorts.push_back({read_sort(), is_syntax});
    } while (!at_end());
  }

 private:
  bool at_end() const { return at_ + 1 >= tokens_.size(); }
  bool sees(std::string_view word) const { return !at_end() && tokens_[at_].text() == word; }
  bool take(std::string_view word) { return sees(word) && ++at_ != 0; }
  Span since(size_t first) const { return span_of(tokens_.subspan(first, at_ - first)); }

  [[noreturn]] void fail(std::string_view wanted) const {
    const Span found = tokens_[std::min(at_, tokens_.size() - 1)];
    if (const std::string pasted = explain_pasted_character(found.text()); !pasted.empty()) throw Error(found, pasted);
    throw Error(found, fmt::format("expected {}, but found '{}'{}", wanted, found.text(),
                                   is_keyword(found.text()) ? "; is a ' .' missing before it?" : ""));
  }

  void expect(std::string_view word) {
    if (!take(word)) fail(fmt::format("'{}'", word));
  }

  void skip_brackets() {
    int depth = 0;
    do {
      if (at_end()) fail("a closing bracket");
      depth += bracket_step(tokens_[at_++].text());
    } while (depth > 0);
  }

  // Exp, or Map{K,K}. The name of a module has the same form.
  Name read_sort(std::string_view wanted = "a sort") {
    const size_t first = at_;
    if (sees("[")) throw Error(tokens_[at_], "Maude's kinds, such as [K], are not supported");
    if (at_end() || is_keyword(tokens_[at_].text())) fail(wanted);
    const char start = tokens_[at_].text().front();
    if (std::isalpha(static_cast<unsigned char>(start)) == 0 && start != '#' && !(start == '?' && module_.in_prelude))
      fail(wanted);
    ++at_;
    if (sees("{")) skip_brackets();
    std::string name = without_backquotes(since(first).text());
    std::erase_if(name, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
    return {name, since(first)};
  }

  void read_includes() {
    do {
      module_.includes.push_back(read_sort("the name of a module"));
      if (sees("*")) throw Error(tokens_[at_], "Maude's renaming of a module is not supported");
    } while (take("+"));
    if (!at_end()) fail("'+' or ' .'");
  }

  std::vector<Name> read_sorts() {
    std::vector<Name> sorts{read_sort()};
    while (!at_end() && !sees("<")) sorts.push_back(read_sort());
    return sorts;
  }

  void read_subsorts() {
    std::vector<Name> lower = read_sorts();
    do {
      expect("<");
      std::vector<Name> upper = read_sorts();
      for (const Name& one : lower) {
        for (const Name& other : upper) module_.subsorts.emplace_back(one, other);
      }
      lower = std::move(upper);
    } while (!at_end());
  }

  void read_variables() {
    const size_t first = at_;
    while (!at_end() && !sees(":")) ++at_;
    const Tokens names = tokens_.subspan(first, at_ - first);
    if (names.empty()) fail("the name of a variable");
    if (!take(":")) fail("' : ' and a sort");
    const Name sort = read_sort();
    if (!at_end()) fail("' .'");
    for (const Span name : names) module_.variables.push_back({{std::string(name.text()), name}, sort});
  }

  // Tokens with no space between them, up to the bracket that ends their list.
  Span read_unspaced(std::string_view wanted) {
    const size_t first = at_;
    for (int depth = 0; !at_end() && (at_ == first || touches(tokens_[at_ - 1], tokens_[at_])); ++at_) {
      depth += bracket_step(tokens_[at_].text());
      if (depth < 0) break;
    }
    if (at_ == first) fail(wanted);
    return since(first);
  }

  std::vector<Name> read_operator_names(bool are_several) {
    const size_t first = at_;
    std::vector<Name> names;
    while (!at_end() && !sees(":")) {
      const size_t begin = at_;
      const bool is_bracketed = are_several && sees("(");
      if (is_bracketed) {
        skip_brackets();
      } else if (are_several) {
        read_unspaced("the name of an operator");
      } else {
        ++at_;
      }
      const Span name = since(are_several ? begin : first);
      if (!are_several) names.clear();
      names.push_back({std::string(is_bracketed ? name.text().substr(1, name.text().size() - 2) : name.text()), name});
    }
    if (names.empty()) fail("the name of an operator");
    return names;
  }

  void read_operators(bool are_several, bool is_syntax) {
    const std::vector<Name> names = read_operator_names(are_several);
    if (!take(":")) fail("' : ' and the operator's sorts");
    OperatorDeclaration declaration{.is_syntax = is_syntax, .span = span_of(tokens_)};
    while (!take("->")) {
      if (sees("~>")) throw Error(tokens_[at_], "Maude's partial operators are not supported; write '->'");
      declaration.arguments.push_back(read_sort("a sort or '->'"));
    }
    declaration.result = read_sort();
    if (take("[")) {
      while (!take("]")) declaration.attributes.all.push_back(read_attribute(false));
    }
    if (!at_end()) fail("'[' or ' .'");
    for (const Name& name : names) {
      declaration.name = name;
      module_.operators.push_back(declaration);
    }
  }

  kcore::Attribute read_attribute(bool of_statement) {
    if (at_end()) fail("']'");
    const size_t first = at_++;
    kcore::Attribute attribute{std::string(tokens_[first].text())};
    const std::string& name = attribute.name;
    if (is_one_of(name, kRefusedAttributes))
      throw Error(tokens_[first], fmt::format("Maude's attribute '{}' is not supported", name));
    if (is_one_of(name, kWithParentheses) && sees("(")) {
      skip_brackets();
      const std::string_view text = since(first + 1).text();
      attribute.value = text.substr(1, text.size() - 2);
    } else if (is_one_of(name, kWithWord) || (name == "hook" && module_.in_prelude) ||
               (name == "label" && of_statement)) {
      attribute.value =
          name == "wrapping" ? read_sort().text : read_unspaced(fmt::format("something after '{}'", name)).text();
    } else if (is_one_of(name, kWithParentheses) && !is_one_of(name, kFlags)) {
      fail("'('");
    } else if (!is_one_of(name, of_statement ? kStatementAttributes : kFlags)) {
      throw Error(tokens_[first], fmt::format("there is no attribute '{}'{}", name,
                                              did_you_mean(name, joined(joined(kFlags, kWithWord), kWithParentheses))));
    }
    attribute.span = since(first);
    return attribute;
  }

  // Where the statement's final brackets begin if they hold attributes, and otherwise its full stop.
  size_t start_of_attributes() const {
    const size_t stop = tokens_.size() - 1;
    if (tokens_[stop - 1].text() != "]") return stop;
    size_t open = stop - 1;
    for (int depth = -1; depth != 0 && open > at_;) depth += bracket_step(tokens_[--open].text());
    return open > at_ && is_one_of(tokens_[open + 1].text(), kStatementAttributes) ? open : stop;
  }

  void read_terms(std::string_view keyword) {
    Statement statement{.keyword = keyword, .span = span_of(tokens_)};
    if (sees("[") && at_ + 4 < tokens_.size() && tokens_[at_ + 2].text() == "]" && tokens_[at_ + 3].text() == ":") {
      statement.label = tokens_[at_ + 1].text();
      at_ += 4;
    }
    if (at_end()) fail("a term");
    for (const size_t end = start_of_attributes(); at_ < end;) statement.tokens.push_back(tokens_[at_++]);
    if (take("[")) {
      while (!take("]")) statement.attributes.all.push_back(read_attribute(true));
    }
    module_.statements.push_back(std::move(statement));
  }

  Tokens tokens_;
  Module& module_;
  size_t at_ = 0;
};

}  // namespace

bool is_keyword(std::string_view word) {
  return is_one_of(word, kIncludes) || is_one_of(word, kDeclarations) || starts_terms(word) ||
         is_one_of(word, kRefusedStatements);
}

bool starts_terms(std::string_view keyword) { return is_one_of(keyword, kTermStatements); }

void read_statement(Tokens tokens, Module& module) { StatementReader(tokens, module).run(); }

}  // namespace kparse::kmaude
