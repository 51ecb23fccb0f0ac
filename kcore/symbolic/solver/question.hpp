// Conditions as SMT-LIB.
//
// Int and Bool are the solver's own, and the sort U stands for all terms. `head` numbers the symbol at the top of one.
// Whatever the solver has no theory of is an uninterpreted function, with a few axioms about each of its uses. All that
// is asserted is true of K's terms, so "unsat" can be believed. "sat" may come from what was left unsaid.
//
// Every name is made up here. The only text of the user's is that of `smt-hook`, which is checked first.
#pragma once

#include <set>
#include <string>
#include <unordered_map>

#include "kcore/symbolic/terms/simplifier.hpp"

namespace kcore::symbolic {

class Question {
 public:
  static const char* const kDeclarations;  // which every question relies on

  explicit Question(Symbols& symbols) : symbols_(symbols) {}

  void require(const Term& condition);
  // How the solver knows a variable or any other term.
  const std::string& name_of(const Term& term);

  const std::string& text() const { return text_; }
  // The calls of the definition's own functions, in the order in which they were met.
  const Terms& calls() const { return calls_; }

 private:
  enum class Kind : uint8_t { Int, Bool, Any };
  struct Phrase {
    std::string text;
    Kind kind = Kind::Any;
    bool is_open = false;  // it has a variable that a quantifier binds, so it cannot be given a name
  };
  using Texts = std::vector<std::string>;

  static Kind kind_of(SortId sort);
  static std::string_view name_of(Kind kind);
  void add(const Term& term);
  void axiom(const std::string& formula);
  std::string call(const std::string& function, const std::vector<Kind>& kinds, const Texts& arguments, Kind result);
  std::string as(Kind kind, const Term& term);
  Texts all_as_terms(const Terms& terms);

  std::string translate(const Term& term);
  std::string translate_operator(const Term& term);
  std::string translate_arithmetic(const Term& term);
  std::string translate_constructor(const Term& term);
  std::string translate_built_in(const Term& term);
  std::string translate_quantifier(const Term& term);
  std::string uninterpreted(const Term& term);
  std::string by_hook(const Term& term, std::string_view hook);
  void describe_opaque(const Term& term, const std::string& name);
  void describe_number(const Term& term, const std::string& name);

  int64_t tag_of(SymbolId head) const;
  std::string has_head(const std::string& term, const std::vector<SymbolId>& heads) const;
  std::string has_sort(const std::string& term, SortId sort);
  SymbolId family_of(SymbolId constructor) const;

  Symbols& symbols_;
  std::string text_;
  std::unordered_map<Term, Phrase, TermHash> phrases_;
  std::unordered_set<Term, TermHash> bound_;
  std::set<std::string> said_;  // declarations and axioms
  Terms calls_;
};

}  // namespace kcore::symbolic
