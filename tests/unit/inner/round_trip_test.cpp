#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "kparse/print/printer.hpp"
#include "loaded_text.hpp"

using namespace kcore;

namespace {

// Makes grammars of operators in a random order of priority, and random terms of them.
class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  std::string grammar() {
    std::vector<std::string> groups{
        R"(left: Exp "+" Exp | Exp "-" Exp)",
        R"(Exp "*" Exp [left])",
        R"(Exp "^" Exp [right])",
        R"(non-assoc: Exp "<" Exp | Exp "<=" Exp)",
        R"("not" Exp)",
        R"(Exp "!")",
        R"(Exp "." Id)",
        R"(Exp "[" Exps "]")",
        R"(Exp "?" Exp ":" Exp [right])",
        R"("if" Exp "then" Exp "else" Exp)",
        R"("fun" Id "->" Exp [greedy])",
    };
    std::shuffle(groups.begin(), groups.end(), random_);
    std::string text = R"k(module TEST imports DOMAINS-SYNTAX imports INT-SYNTAX
      syntax Exps ::= List{Exp, ","}
      syntax Exp ::= Int | Id | String | "(" Exp ")" [bracket] | "{" Exps "}" | "nil")k";
    for (const std::string& group : groups) text += "\n> " + group;
    return text + "\nendmodule";
  }

  Term term(const Signature& signature, SortId sort, int depth) {
    std::vector<SymbolId> symbols;
    for (SymbolId id : signature.symbols().ids()) {
      const Symbol& symbol = signature[id];
      if (symbol.kind != SymbolKind::Constructor || symbol.sort != sort) continue;
      if (depth > 0 || symbol.arguments.empty()) symbols.push_back(id);
    }
    if (symbols.empty()) return token(signature);
    if (signature.is_subsort(SortId::Int, sort) && below(depth > 0 ? 6 : 1) == 0) return leaf(signature);
    const SymbolId symbol = symbols[below(symbols.size())];
    std::vector<Term> arguments;
    for (SortId argument : signature[symbol].arguments) arguments.push_back(term(signature, argument, depth - 1));
    return signature.make(symbol, arguments);
  }

 private:
  size_t below(size_t count) { return random_() % count; }

  Term token(const Signature& signature) {
    const SortId sort = signature.find_sort("Id").value_or(SortId::K);
    return Term::token(signature.find_token_symbol(sort).value_or(SymbolId::None), below(2) ? "x" : "nothing");
  }

  Term leaf(const Signature& signature) {
    if (below(2) == 0) return Term::small(static_cast<int64_t>(below(20)) - 10);
    return below(3) ? token(signature) : Term::string("a \"b\" // \n");
  }

  std::mt19937 random_;
};

}  // namespace

TEST_CASE("print then parse gives the same term") {
  for (unsigned seed = 1; seed <= 40; ++seed) {
    Generator generator(seed);
    const std::string grammar = generator.grammar();
    LoadedText language(grammar, "Exp");
    const Signature& signature = language.definition().signature;
    const kparse::Printer printer(language.definition());
    for (int round = 0; round < 100; ++round) {
      const Term term = generator.term(signature, signature.find_sort("Exp").value_or(SortId::K), 1 + round % 5);
      const std::string text = printer.print(term, {.style = kparse::PrintStyle::Program});
      INFO(grammar, "\n", text);
      Term parsed;
      REQUIRE_NOTHROW(parsed = language.parse(text));
      REQUIRE(parsed == term);
    }
  }
}
