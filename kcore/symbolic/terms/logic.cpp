// Conditions, and what the facts say of them.
#include <algorithm>

#include "kcore/symbolic/terms/polynomial.hpp"
#include "kcore/symbolic/terms/simplifier.hpp"

namespace kcore::symbolic {
namespace {

constexpr unsigned kMostDepth = 1000;

// A comparison, as a polynomial that is at most 0.
std::optional<Polynomial> as_bound(const Symbols& symbols, const Term& condition) {
  const bool is_denied = symbols.operator_of(condition) == Operator::Not;
  const Term& test = is_denied ? condition[0] : condition;
  const Operator top = symbols.operator_of(test);
  if (top < Operator::Less || top > Operator::AtLeast) return std::nullopt;
  const size_t lesser = (top <= Operator::AtMost) != is_denied ? 0 : 1;
  const bool is_strict = (top == Operator::Less || top == Operator::Greater) != is_denied;
  return Polynomial(symbols, test[lesser])
      .plus(Polynomial(symbols, test[1 - lesser]), -1)
      .plus(Polynomial(symbols, Term::small(is_strict ? 1 : 0)));
}

// As `X < Y` does `X >= Y + 1`. That saves most questions to the solver, and is all there is without one.
bool contradicts_a_bound(const Symbols& symbols, const Term& condition, const Terms& facts) {
  const std::optional<Polynomial> own = as_bound(symbols, condition);
  return own && std::ranges::any_of(facts, [&](const Term& fact) {
           const std::optional<Polynomial> other = as_bound(symbols, fact);
           return other && sign_of(own->plus(*other).constant().value_or(Term::small(0))) > 0;
         });
}

}  // namespace

Simplifier::Assuming::Assuming(Simplifier& simplifier, const Term& condition)
    : simplifier_(simplifier), known_(simplifier.facts.size()) {
  for (Term& fact : simplifier.conjuncts_of(condition)) simplifier.facts.push_back(std::move(fact));
}

Simplifier::Deeper::Deeper(Simplifier& simplifier) : simplifier_(simplifier) {
  if (simplifier.machine_.host().is_interrupted()) throw Interrupted();
  if (simplifier.depth_ == kMostDepth) {
    throw Error({},
                "terms with variables nest more than " + std::to_string(kMostDepth) +
                    " deep; a function or a lemma may have no end",
                Error::Kind::Limit);
  }
  ++simplifier.depth_;
}

Simplifier::Partial Simplifier::apart(const std::function<Term()>& work) {
  struct Restorer {
    Terms& needs;
    Terms outer = std::exchange(needs, {});
    ~Restorer() { needs = std::move(outer); }
  } const restorer{needs_};
  Term value = work();
  return {std::move(value), std::ranges::count(needs_, bottom()) > 0 ? bottom() : all_of(needs_)};
}

void Simplifier::need(const Term& condition) {
  if (!condition.is_true()) needs_.push_back(condition);
}

void Simplifier::grant(Grant why, const Term& condition) {
  need(condition.word() == kFalse && why == Grant::Ensured ? bottom() : condition);
  for (Term& conjunct : conjuncts_of(condition)) grants.emplace_back(why, std::move(conjunct));
}

Term Simplifier::negation(const Term& condition) {
  if (condition.is(SymbolId::Bool)) return Term::boolean(!condition.is_true());
  if (symbols.operator_of(condition) == Operator::Not) return condition[0];
  return symbols.make(Operator::Not, {condition});
}

Term Simplifier::both(const Term& one, const Term& other) { return connected(Operator::And, one, other); }

Term Simplifier::connected(Operator connective, const Term& one, const Term& other) {
  if (one == bottom()) return connected(connective, Term::boolean(false), other);
  if (other == bottom()) return connected(connective, one, Term::boolean(false));
  const Term neutral = Term::boolean(connective == Operator::And);
  if (one == neutral || one == other) return other;
  if (other == neutral) return one;
  if (one.is(SymbolId::Bool) || other.is(SymbolId::Bool) || one == negation(other)) return negation(neutral);
  return symbols.make(connective, {one, other});
}

Term Simplifier::all_of(const Terms& conditions) {
  Term whole = Term::boolean(true);
  for (auto condition = conditions.begin(); condition != conditions.end(); ++condition) {
    if (std::find(conditions.begin(), condition, *condition) == condition) whole = both(whole, *condition);
  }
  return whole;
}

Term Simplifier::choice(const Term& condition, const Term& yes, const Term& no) {
  if (condition.is(SymbolId::Bool)) return condition.is_true() ? yes : no;
  if (yes == no) return yes;
  if (no.word() == kFalse && symbols.sort_of(yes) == SortId::Bool) return both(condition, yes);
  if (yes.is_true() && symbols.sort_of(no) == SortId::Bool) return either(condition, no);
  const SortId sort = symbols.common_sort(symbols.sort_of(yes), symbols.sort_of(no));
  return Term::apply(symbols.symbol_for(Operator::If, sort), {condition, yes, no});
}

Terms Simplifier::conjuncts_of(const Term& condition) const {
  Terms conjuncts;
  const SymbolId negation = symbols.symbol_for(Operator::Not);
  for (Terms waiting{condition}; !waiting.empty();) {
    const Term next = std::move(waiting.back());
    waiting.pop_back();
    const Operator top = symbols.operator_of(next);
    if (top == Operator::And) {
      waiting.insert(waiting.end(), {next[1], next[0]});
    } else if (top == Operator::Not && symbols.operator_of(next[0]) == Operator::Or) {
      waiting.insert(waiting.end(), {Term::apply(negation, {next[0][1]}), Term::apply(negation, {next[0][0]})});
    } else if (top == Operator::Not && symbols.operator_of(next[0]) == Operator::Not) {
      waiting.push_back(next[0][0]);
    } else if (!next.is_true()) {
      conjuncts.push_back(next);
    }
  }
  return conjuncts;
}

// A fact that gives an opaque term a head, or a lesser sort, is used as a rule.
Term Simplifier::by_facts(const Term& term) const {
  for (const Term& fact : facts) {
    if (fact == term) return Term::boolean(true);
    const Operator top = symbols.operator_of(fact);
    if (top == Operator::Not && fact[0] == term) return Term::boolean(false);
    if (top != Operator::Equal) continue;
    for (const size_t side : {0, 1}) {
      if (fact[side] != term) continue;
      const Term& value = fact[1 - side];
      const SortId sort = symbols.sort_of(value);
      const bool is_narrower = symbols.is_variable(value) && sort != symbols.sort_of(term) &&
                               symbols.signature().is_subsort(sort, symbols.sort_of(term));
      if ((is_narrower || !symbols.is_opaque(value)) && !occurs_in(term, value)) return value;
    }
  }
  return term;
}

bool Simplifier::is_possible(const Term& condition) {
  if (condition.is(SymbolId::Bool)) return condition.is_true();
  if (std::ranges::count(facts, negation(condition)) > 0) return false;
  Terms all = facts;
  for (const Term& conjunct : conjuncts_of(condition)) {
    if (std::ranges::count(all, negation(conjunct)) > 0 || contradicts_a_bound(symbols, conjunct, all)) return false;
    if (std::ranges::count(all, conjunct) == 0) all.push_back(conjunct);
  }
  return all.size() == facts.size() || oracle(all);
}

std::optional<bool> Simplifier::decide(const Term& condition) {
  const Terms conjuncts = conjuncts_of(condition);
  if (std::ranges::all_of(conjuncts, [this](const Term& one) { return std::ranges::count(facts, one) > 0; }))
    return true;
  if (!is_possible(condition)) return false;
  return is_possible(negation(condition)) ? std::nullopt : std::optional(true);
}

}  // namespace kcore::symbolic
