#include <doctest/doctest.h>

#include "loaded_text.hpp"

using namespace kcore;

namespace {

constexpr const char* kLanguage = R"k(
module TEST
  imports DOMAINS-SYNTAX
  syntax Exps ::= List{Exp, ","}
  syntax Exp ::= Int | Id | "(" Exp ")" [bracket] | "[" Exps "]"
               > "-" Exp
               > Exp "^" Exp [right]
               > Exp "+" Exp [left]
               > Exp "?" Exp
               > "let" Id "=" Exp "in" Exp [greedy]
  syntax Stmt ::= Id "=" Exp ";" | "{" Stmts "}"
                | "if" Exp Stmt "else" Stmt [avoid] | "if" Exp Stmt
  syntax Stmts ::= Stmt | Stmts Stmts [right]
endmodule)k";

std::string repeated(const std::string& text, size_t count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

// The greatest number of applications on a path from the top.
size_t height_of(const Term& term) {
  size_t height = 0;
  for (std::vector<Term> level{term}; !level.empty(); ++height) {
    std::vector<Term> next;
    for (const Term& part : level) next.insert(next.end(), part.arguments().begin(), part.arguments().end());
    level = std::move(next);
  }
  return height - 1;
}

}  // namespace

TEST_CASE("a program of 200,000 statements parses") {
  CHECK(height_of(LoadedText(kLanguage, "Stmts").parse(repeated("x = x + 1;\n", 200'000))) == 200'001);
}

// The parser gives up once its work outgrows the text, so each of these also shows that it stays linear.
TEST_CASE("nesting 100,000 deep parses, however it leans") {
  constexpr size_t kDepth = 100'000;
  LoadedText expressions(kLanguage, "Exp");
  CHECK(height_of(expressions.parse(repeated("(1 + ", kDepth) + "1" + repeated(")", kDepth))) == kDepth);
  CHECK(height_of(expressions.parse(repeated("1 + ", kDepth) + "1")) == kDepth);
  CHECK(height_of(expressions.parse(repeated("1 ^ ", kDepth) + "1")) == kDepth);
  CHECK(height_of(expressions.parse(repeated("- ", kDepth) + "1")) == kDepth);
  CHECK(height_of(expressions.parse(repeated("let x = 1 in x + ", kDepth / 2) + "1")) == kDepth);
  CHECK(height_of(expressions.parse("[" + repeated("1, ", kDepth) + "1]")) == kDepth + 2);

  LoadedText statements(kLanguage, "Stmts");
  CHECK(height_of(statements.parse(repeated("{", kDepth) + "x = 1;" + repeated("}", kDepth))) == kDepth + 1);
  CHECK(height_of(statements.parse(repeated("if 1 { x = 1; } else ", kDepth) + "x = 1;")) == kDepth + 2);
}

TEST_CASE("a hopelessly ambiguous program is refused at its smallest ambiguity") {
  LoadedText language(kLanguage, "Exp");
  CHECK_THROWS_WITH(language.parse(repeated("1 ? ", 50'000) + "1"), doctest::Contains("`1 ? 1 ? 1` is ambiguous"));
  CHECK(language.parse("1 ? 1").is_application());
}

TEST_CASE("the span table finds a subterm and its arguments") {
  LoadedText language(kLanguage, "Stmts");
  kparse::ProgramSpans spans;
  const Term program = language.parse("x = 1;\ny = (x + 20);", &spans);
  const Term& sum = program[1][1];
  CHECK(spans.of(program[1]).text() == "y = (x + 20);");
  CHECK(spans.of(sum).text() == "x + 20");
  CHECK(spans.of(sum).place() == "program:2");
  CHECK(spans.of_argument(sum, 1).text() == "20");
  CHECK_FALSE(spans.of(Term::apply(sum.symbol(), {sum[0], sum[1]})));
}
