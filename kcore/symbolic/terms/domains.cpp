#include "kcore/symbolic/terms/domains.hpp"

#include <algorithm>

#include "kcore/builtins/hook.hpp"
#include "kcore/symbolic/terms/matcher.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/transform.hpp"

namespace kcore::symbolic {

class Domains {
 public:
  explicit Domains(Simplifier& simplifier) : with_(simplifier) {}

  Term of_needs(const Term& needs) {
    return transform(needs, [&](const Term& old, std::span<Term> children) {
      const Operator top = with_.symbols.operator_of(old);
      if (top == Operator::And) return with_.both(children[0], children[1]);
      if (top == Operator::Or) return with_.either(children[0], children[1]);
      return top == Operator::Defined && with_.decide(old) != true ? of_call(old) : old;
    });
  }

 private:
  static constexpr int kMostRecursions = 2;
  static constexpr unsigned kMostCases = 200;

  Term of_call(const Term& defined) {
    const auto function = static_cast<SymbolId>(defined[0].small_value());
    if (!with_.theory.equations.contains(function))
      return find_hook(with_.symbols.signature()[function].hook) == nullptr ? Term::boolean(true) : defined;
    if (std::ranges::count(followed_, function) == kMostRecursions) return Term::boolean(true);
    followed_.push_back(function);
    Term domain = of_rules(function, list_items(defined[1]));
    followed_.pop_back();
    return domain;
  }

  // That some rule matches, and that the first which does has a value.
  Term of_rules(SymbolId function, const Terms& arguments) {
    if (++cases_ > kMostCases) return Term::boolean(true);
    Term earlier = Term::boolean(false);
    Term have_values = Term::boolean(true);
    for (const WholeRule& rule : with_.theory.equations.at(function)) {
      for (Simplifier::Case& found : with_.cases_of(rule, arguments)) {
        if (!found.condition) return found.split ? by_cases(function, arguments, *found.split) : have_values;
        const Term applies = with_.both(with_.negation(earlier), found.condition);
        earlier = with_.either(earlier, found.condition);
        have_values =
            with_.both(have_values, wherever(applies, [&] {
                         return of_needs(with_.apart([&] { return with_.result_of(rule, found.bindings); }).needs);
                       }));
      }
    }
    // A lemma may give the function values that its rules do not.
    return with_.lemmas_.contains(function) ? have_values : with_.both(earlier, have_values);
  }

  Term by_cases(SymbolId function, const Terms& arguments, const Split& split) {
    Term all = Term::boolean(true);
    for (const Term& condition : cases_of(with_, split)) {
      all = with_.both(all, wherever(condition, [&] {
                         Terms narrower = arguments;
                         for (Term& argument : narrower) argument = with_.rebuilt(argument);
                         return of_rules(function, narrower);
                       }));
    }
    return all;
  }

  Term wherever(const Term& condition, const std::function<Term()>& work) {
    if (!with_.is_possible(condition)) return Term::boolean(true);
    const Simplifier::Assuming assuming(with_, condition);
    return with_.either(with_.negation(condition), work());
  }

  Simplifier& with_;
  std::vector<SymbolId> followed_;
  unsigned cases_ = 0;
};

Term as_far_as_rules_say(Simplifier& simplifier, const Term& needs) { return Domains(simplifier).of_needs(needs); }

}  // namespace kcore::symbolic
