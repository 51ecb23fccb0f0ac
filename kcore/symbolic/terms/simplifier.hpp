// Builds symbolic terms in normal form, under the facts of one path.
//
// Every term that it gives is equal to the one that was asked for, wherever the facts hold and that term has a value.
// When a term has a value is not left implicit: each partial operation adds its condition to the *needs*, before
// anything can simplify the operation away. The caller must prove the needs, or say that it assumes them.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <unordered_set>

#include "kcore/lower/theory.hpp"
#include "kcore/machine/machine.hpp"
#include "kcore/symbolic/terms/symbols.hpp"

namespace kcore::symbolic {

using reference::Bindings;
using Terms = std::vector<Term>;

// The cases into which a state must be divided before a pattern can be matched.
struct Split {
  enum class Kind : uint8_t {
    Condition,  // `term` is true, or is not
    Head,       // `term` has the symbol `number` over new variables, or has not
    Sort,       // `term` is a new variable of the sort `number`, or is not of that sort
    FirstItem,  // `term`, a computation or a List, is empty or has a first item
    LastItem,
  };
  Kind kind;
  Term term;
  uint32_t number = 0;
};

// What symbolic execution cannot do without guessing. No proof goes past it.
struct Unsupported {
  std::string what;  // "a function reads cells, but ..."
  Term about;
  std::optional<Split> split;  // after which it may be possible
};

// Says whether some values can meet all conditions. It must say yes if it is unsure.
using Oracle = std::function<bool(const Terms& conditions)>;

class Simplifier {
 public:
  // All must outlive it. The machine evaluates what has no variables.
  Simplifier(Symbols& symbols, const Theory& theory, Machine& machine);

  // While one exists, these facts hold as well.
  class Assuming {
   public:
    Assuming(Simplifier& simplifier, const Term& condition);
    Assuming(const Assuming&) = delete;
    Assuming& operator=(const Assuming&) = delete;
    ~Assuming() { simplifier_.facts.resize(known_); }

   private:
    Simplifier& simplifier_;
    size_t known_;
  };
  // While one exists, recursion on terms is one level deeper.
  class Deeper {
   public:
    explicit Deeper(Simplifier& simplifier);
    Deeper(const Deeper&) = delete;
    Deeper& operator=(const Deeper&) = delete;
    ~Deeper() { --simplifier_.depth_; }

   private:
    Simplifier& simplifier_;
  };

  // While one exists, `sets_are_patterns` has this value.
  class AsPattern {
   public:
    AsPattern(Simplifier& simplifier, bool is_pattern)
        : simplifier_(simplifier), before_(std::exchange(simplifier.sets_are_patterns, is_pattern)) {}
    AsPattern(const AsPattern&) = delete;
    AsPattern& operator=(const AsPattern&) = delete;
    ~AsPattern() { simplifier_.sets_are_patterns = before_; }

   private:
    Simplifier& simplifier_;
    bool before_;
  };

  struct Partial {
    Term value;
    Term needs;  // a condition
  };
  // Keeps the needs of this work apart from those of the caller.
  Partial apart(const std::function<Term()>& work);
  void need(const Term& condition);
  // A need that K does not ask a proof to show. It also goes to `grants`.
  enum class Grant : uint8_t {
    Ensured,  // by `ensures`, #And or #Bottom
    NewKey,   // what is added to a map is not in it yet
  };
  void grant(Grant why, const Term& condition);
  // The needs of a term that holds #Bottom. They are false, but it is no fault that they are.
  Term bottom() { return Term::constant(symbols.symbol_for(Operator::Bottom)); }

  // evaluation.cpp. A variable "?X" that is not bound gets a new variable.
  Term evaluate(const Pattern& pattern, Bindings& bindings);
  // True if it has a value, and that is true.
  Term condition(const Pattern& pattern, Bindings& bindings);
  // Under the present facts, with values for some variables.
  Term rebuilt(const Term& term, const std::unordered_map<Term, Term, TermHash>& values = {});
  // The same for a term whose calls have not been evaluated yet, and so have needs.
  Term evaluate(const Term& term, const std::unordered_map<Term, Term, TermHash>& values = {});
  Term variable_for(std::string_view name, SortId sort);
  // A new variable; for a cell, that cell over new variables.
  Term unknown(std::string_view name, SortId sort);

  // calls.cpp
  Term apply(SymbolId symbol, Terms arguments);
  Term operate(Operator top, Terms arguments) { return apply(symbols.symbol_for(top), std::move(arguments)); }
  // What lemmas and facts make of an application that has no other simpler form.
  Term opaque(SymbolId symbol, Terms arguments);
  Term opaque(Operator top, Terms arguments) { return opaque(symbols.symbol_for(top), std::move(arguments)); }
  // The rules of a call that is opaque, as conditions that hold of it. They call nothing that has not been evaluated.
  Terms unfoldings_of(const Term& call);
  // Whether it may call a function that reads cells.
  bool reads_cells(const Pattern& pattern);
  // Those that are marked `smt-lemma`, each as a condition.
  Terms lemmas_for_solver();

  // logic.cpp
  Term negation(const Term& condition);
  Term both(const Term& one, const Term& other);
  Term either(const Term& one, const Term& other) { return connected(Operator::Or, one, other); }
  Term all_of(const Terms& conditions);
  Term choice(const Term& condition, const Term& yes, const Term& no);
  Terms conjuncts_of(const Term& condition) const;
  // Nothing if the facts do not settle it, as far as the oracle can tell.
  std::optional<bool> decide(const Term& condition);
  bool is_possible(const Term& condition);

  // equality.cpp
  Term equal(const Term& left, const Term& right);
  Term has_sort(const Term& term, SortId sort);
  Term is_head(const Term& term, SymbolId head);
  // Of an opaque term, less those that the facts rule out.
  std::vector<SymbolId> possible_heads(const Term& term);

  Symbols& symbols;
  const Theory& theory;
  Oracle oracle;
  Terms facts;
  Term configuration;  // for functions that read cells
  bool is_proving =
      true;  // if not, a variable is a thing in itself, as in a type inferencer, and no value that is unknown
  bool sets_are_patterns = false;  // joining two sets then needs them to be disjoint

  std::vector<std::pair<Grant, Term>> grants;
  std::set<const WholeRule*> used_lemmas;
  struct NearLemma {
    const WholeRule* lemma;
    Term call;
    Term condition;  // that did not follow
  };
  std::vector<NearLemma> near_lemmas;

 private:
  friend class Domains;

  // A rule whose left side matches a call if `condition` holds. There is no condition if that is not known.
  struct Case {
    const WholeRule* rule;
    Bindings bindings;
    Term condition;
    std::optional<Split> split;  // which may make it known
  };

  Term evaluate_application(const Pattern& pattern, Bindings& bindings);
  Term evaluate_collection(const Pattern& pattern, Bindings& bindings);
  Term evaluate_binder(const Pattern& pattern, Bindings& bindings);
  Term evaluate_logic(const Pattern& pattern, Bindings& bindings);
  Term evaluate_conjunction(const Pattern& pattern, Bindings& bindings);
  Term evaluate_quantifier(const Pattern& pattern, Bindings& bindings);
  Term evaluate_choice(const Term& test, const std::function<Term()>& yes, const std::function<Term()>& no);
  Term evaluate_guarded(const Term& guard, const std::function<Term()>& work);
  Term cast(const Term& term, SortId sort);
  Term rebuilt_node(const Term& old, std::span<Term> children);

  Term on_machine(SymbolId symbol, Terms arguments);
  Term apply_operator(Operator top, SymbolId symbol, Terms& arguments);
  Term apply_hook(SymbolId symbol, Terms& arguments);
  Term substitute(SymbolId symbol, Terms arguments);
  Term apply_rules(SymbolId symbol, Terms& arguments);
  Term stuck_call(SymbolId symbol, Terms& arguments);
  std::vector<Case> cases_of(const WholeRule& rule, std::span<const Term> arguments);
  bool is_allowed(const WholeRule& rule, const Bindings& bindings) const;
  Term result_of(const WholeRule& rule, Bindings& bindings);
  Term by_lemma(const WholeRule& lemma, const Term& call);
  Term by_lemmas_on_connective(const Term& condition);
  Term by_facts(const Term& term) const;
  void index_lemmas();
  std::pair<Term, Term> sides_of(const WholeRule& lemma, Bindings& bindings);
  bool reads_cells(SymbolId function);

  Term connected(Operator connective, const Term& one, const Term& other);
  Term equal_opaque(Term left, Term right);
  Term equal_items(const Terms& left, const Terms& right, bool& is_known);

  Machine& machine_;
  Terms needs_;
  unsigned depth_ = 0;
  std::unordered_map<SymbolId, std::vector<const WholeRule*>> lemmas_;  // by head
  Terms being_rewritten_;                                               // by lemmas
  // The functions whose rules are being evaluated, each with how many open conditions stood around its call.
  std::vector<std::pair<SymbolId, unsigned>> unfolding_;
  unsigned open_conditions_ = 0;
  std::set<SymbolId> recurs_openly_;
  bool unfolds_ = true;
  std::unordered_map<SymbolId, bool> reads_cells_;
};

}  // namespace kcore::symbolic
