// Rules that are marked `simplification`. They are trusted, so each use is noted.
#include <algorithm>

#include "kcore/symbolic/terms/arithmetic.hpp"
#include "kcore/symbolic/terms/matcher.hpp"

namespace kcore::symbolic {
namespace {

constexpr size_t kMostNearLemmas = 200;

}  // namespace

// Both sides over new variables, with no lemma or rule applied to the calls in them.
std::pair<Term, Term> Simplifier::sides_of(const WholeRule& lemma, Bindings& bindings) {
  struct Restorer {
    Simplifier& simplifier;
    decltype(lemmas_) lemmas = std::exchange(simplifier.lemmas_, {});
    bool unfolds = std::exchange(simplifier.unfolds_, false);
    ~Restorer() {
      simplifier.lemmas_ = std::move(lemmas);
      simplifier.unfolds_ = unfolds;
    }
  } const restorer{*this};
  Match unknowns;
  add_unknowns(*this, lemma.left, unknowns);
  bindings = std::move(unknowns.bindings);
  Term left = evaluate(lemma.left, bindings);
  Term right = evaluate(lemma.outcomes[0].right, bindings);
  if (lemma.required) need(condition(*lemma.required, bindings));
  return {std::move(left), std::move(right)};
}

void Simplifier::index_lemmas() {
  decltype(lemmas_) by_head;
  for (const WholeRule& lemma : theory.lemmas) {
    const Operator top = symbols.operator_of(lemma.left.symbol);
    // One that only rearranges a polynomial would undo its normal form.
    const auto is_identity = [&] {
      Bindings bindings;
      const auto [left, right] = sides_of(lemma, bindings);
      return Term::boolean(left == right);
    };
    try {
      if (makes_polynomial(top) && apart(is_identity).value.is_true()) continue;
    } catch (const Unsupported&) {
      continue;
    }
    by_head[top == Operator::Equal || top == Operator::Unequal ? symbols.symbol_for(Operator::Equal)
                                                               : lemma.left.symbol]
        .push_back(&lemma);
  }
  lemmas_ = std::move(by_head);
  symbols.forget_variables();
}

Term Simplifier::opaque(SymbolId symbol, Terms arguments) {
  const Term call = Term::apply(symbol, arguments);
  const bool is_equality = symbols.operator_of(symbol) == Operator::Equal;
  const auto lemmas = lemmas_.find(is_equality ? symbols.symbol_for(Operator::Equal) : symbol);
  if (lemmas == lemmas_.end() || std::ranges::count(being_rewritten_, call) > 0) return by_facts(call);
  struct Popper {
    Terms& calls;
    ~Popper() { calls.pop_back(); }
  } const popper{(being_rewritten_.push_back(call), being_rewritten_)};
  const Deeper deeper(*this);
  for (const WholeRule* lemma : lemmas->second) {
    if (Term value = by_lemma(*lemma, call)) return value;
    const bool commutes = is_commutative(symbols.operator_of(symbol)) || lemma->attributes.has("comm");
    if (!commutes || call.arguments().size() != 2) continue;
    if (Term value = by_lemma(*lemma, Term::apply(symbol, {call[1], call[0]}))) return value;
  }
  return by_facts(call);
}

// Only for a connective that a rule or a claim has written. The engine's own must keep their form.
Term Simplifier::by_lemmas_on_connective(const Term& condition) {
  const Operator top = symbols.operator_of(condition);
  const bool is_connective = top == Operator::Not || top == Operator::And || top == Operator::Or;
  return is_connective && lemmas_.contains(condition.symbol()) ? opaque(condition.symbol(), children_of(condition))
                                                               : condition;
}

Term Simplifier::by_lemma(const WholeRule& lemma, const Term& call) {
  std::vector<Subject> subjects;
  for (size_t index = 0; index < call.arguments().size(); ++index)
    subjects.push_back({&lemma.left.children[index], call[index]});
  for (Match& found : match(*this, subjects, {}, Calls::AsWritten).found) {
    if (!is_allowed(lemma, found.bindings)) continue;
    if (!found.condition.is_true() && decide(found.condition) != true) continue;
    const Term required = lemma.required ? condition(*lemma.required, found.bindings) : Term::boolean(true);
    if (const std::optional<bool> verdict = decide(required); verdict != true) {
      if (near_lemmas.size() == kMostNearLemmas) near_lemmas.erase(near_lemmas.begin());
      if (!verdict) near_lemmas.push_back({&lemma, call, required});
      continue;
    }
    used_lemmas.insert(&lemma);
    // As an answer to a condition, #Bottom is false.
    const bool is_condition =
        symbols.sort_of(call) == SortId::Bool && is_logic_hook(symbols.signature()[lemma.left.symbol].hook);
    const Term value =
        is_condition ? condition(lemma.outcomes[0].right, found.bindings) : result_of(lemma, found.bindings);
    return symbols.operator_of(lemma.left.symbol) == Operator::Unequal ? negation(value) : value;
  }
  return {};
}

Terms Simplifier::lemmas_for_solver() {
  Terms conditions;
  for (const WholeRule& lemma : theory.lemmas) {
    if (!lemma.attributes.has("smt-lemma")) continue;
    Bindings bindings;
    const auto [same, needs] = apart([&] {
      const auto [left, right] = sides_of(lemma, bindings);
      return Term::apply(symbols.symbol_for(Operator::Equal), {left, right});
    });
    Match broken{.condition = both(needs, negation(same))};
    for (const auto& binding : bindings) broken.unknowns.push_back(binding.second);
    conditions.push_back(negation(for_some_unknowns(*this, broken)));
    used_lemmas.insert(&lemma);
  }
  return conditions;
}

}  // namespace kcore::symbolic
