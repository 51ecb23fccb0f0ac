// From patterns to terms, and from terms to simpler ones.
#include "kcore/symbolic/terms/collections.hpp"
#include "kcore/symbolic/terms/matcher.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"
#include "kcore/term/transform.hpp"

namespace kcore::symbolic {

Term Simplifier::unknown(std::string_view name, SortId sort) {
  const Configuration& configuration = symbols.definition().configuration;
  for (const CellDeclaration& cell : configuration.cells) {
    if (cell.sort != sort) continue;
    Terms contents;
    for (const SortId content : std::vector(symbols.signature()[cell.symbol].arguments))
      contents.push_back(unknown(name_for_content(cell), content));
    return Term::apply(cell.symbol, contents);
  }
  return variable_for(name, sort);
}

Term Simplifier::variable_for(std::string_view name, SortId sort) {
  const bool is_unknown = name.starts_with('?');
  const std::string bare(name.substr(is_unknown ? 1 : 0));
  const bool is_nameless = is_generated_name(bare) || (bare.starts_with('_') && is_generated_name(bare.substr(1)));
  return symbols.new_variable(!is_nameless ? name : is_unknown ? "?_" : "_", sort == SortId::Bag ? SortId::K : sort);
}

Term Simplifier::evaluate(const Pattern& pattern, Bindings& bindings) {
  const std::vector<Pattern>& parts = pattern.children;
  const auto later = [&](size_t index) { return [&, index] { return evaluate(parts[index], bindings); }; };
  switch (pattern.kind) {
    case PatternKind::Literal: return pattern.value;
    case PatternKind::Variable: {
      if (const auto bound = bindings.find(pattern.name); bound != bindings.end()) return bound->second;
      if (!is_unknown(pattern)) throw Unsupported{"the variable " + pattern.name + " has no value"};
      return bindings[pattern.name] = unknown(pattern.name, pattern.sort);
    }
    case PatternKind::Apply: return evaluate_application(pattern, bindings);
    case PatternKind::Sequence: {
      Terms items;
      for (const Pattern& item : parts) items.push_back(evaluate(item, bindings));
      return make_sequence(items);
    }
    case PatternKind::As: {
      // Only the left side of a claim or a lemma is built with one, and there the name has a variable already.
      Term value = evaluate(parts[0], bindings);
      grant(Grant::Ensured, equal(bindings.try_emplace(parts[1].name, value).first->second, value));
      return value;
    }
    case PatternKind::If: return evaluate_choice(evaluate(parts[0], bindings), later(1), later(2));
    case PatternKind::Project: return cast(evaluate(parts[0], bindings), pattern.sort);
    case PatternKind::Let:
    case PatternKind::Matches: return evaluate_binder(pattern, bindings);
    case PatternKind::Or: {
      Term some = Term::boolean(false);
      for (const Pattern& alternative : parts) some = either(some, condition(alternative, bindings));
      return some;
    }
    default: return evaluate_collection(pattern, bindings);
  }
}

Term Simplifier::condition(const Pattern& pattern, Bindings& bindings) {
  const size_t granted = grants.size();
  const auto [value, needs] = apart([&] { return evaluate(pattern, bindings); });
  grants.resize(granted);
  if (needs == bottom()) return Term::boolean(false);
  if (has_sort(value, SortId::Bool).word() == kFalse)
    throw Unsupported{"a term stands where a condition is wanted", value};
  return both(needs, symbols.sort_of(value) == SortId::Bool ? value : equal(value, Term::boolean(true)));
}

Term Simplifier::cast(const Term& term, SortId sort) {
  if (sort == SortId::K || symbols.signature().has_sort(term, sort)) return term;
  need(has_sort(term, sort));
  return Term::apply(symbols.symbol_for(Operator::Cast, sort), {term});
}

Term Simplifier::evaluate_guarded(const Term& guard, const std::function<Term()>& work) {
  Partial inner;
  {
    const Assuming assuming(*this, guard);
    struct Counter {
      unsigned& count;
      ~Counter() { --count; }
    } const counter{++open_conditions_};
    inner = apart(work);
  }
  need(either(negation(guard), inner.needs));
  return inner.value;
}

Term Simplifier::evaluate_choice(const Term& test, const std::function<Term()>& yes, const std::function<Term()>& no) {
  if (const std::optional<bool> verdict = decide(test)) return *verdict ? yes() : no();
  const Term first = evaluate_guarded(test, yes);
  return choice(test, first, evaluate_guarded(negation(test), no));
}

Term Simplifier::evaluate_logic(const Pattern& pattern, Bindings& bindings) {
  const std::vector<Pattern>& parts = pattern.children;
  switch (symbols.operator_of(pattern.symbol)) {
    case Operator::Top: return Term::boolean(true);
    case Operator::Bottom: return need(bottom()), unknown("_", pattern.sort);
    case Operator::Not: return negation(condition(parts[0], bindings));
    case Operator::And: return evaluate_conjunction(pattern, bindings);
    case Operator::Implies: {
      const Term premise = condition(parts[0], bindings);
      return either(negation(premise), condition(parts[1], bindings));
    }
    case Operator::Ceil: return both(Term::boolean(true), apart([&] { return evaluate(parts[0], bindings); }).needs);
    case Operator::Equal: {
      // An undefined term equals nothing.
      const auto [same, needs] = apart([&] {
        const Term left = evaluate(parts[0], bindings);
        return equal(left, evaluate(parts[1], bindings));
      });
      return both(needs, same);
    }
    default: return evaluate_quantifier(pattern, bindings);
  }
}

// `Term #And Condition` is the term, on the paths on which the condition holds. Two terms must be equal.
Term Simplifier::evaluate_conjunction(const Pattern& pattern, Bindings& bindings) {
  const auto is_condition = [](const Pattern& part) { return part.sort == SortId::Bool; };
  const auto is_logic = [this](const Pattern& part) { return is_logic_hook(hook_of(symbols.signature(), part)); };
  const size_t term =
      is_logic(pattern.children[0]) && is_condition(pattern.children[0]) && !is_condition(pattern.children[1]) ? 1 : 0;
  const Pattern& other = pattern.children[1 - term];
  Term value = evaluate(pattern.children[term], bindings);
  const bool restricts =
      is_condition(other) || symbols.sort_of(value) == SortId::Bool || (is_logic(other) && other.children.empty());
  grant(Grant::Ensured, restricts ? condition(other, bindings) : equal(value, evaluate(other, bindings)));
  return value;
}

Term Simplifier::evaluate_application(const Pattern& pattern, Bindings& bindings) {
  const std::vector<Pattern>& parts = pattern.children;
  const Operator top = symbols.operator_of(pattern.symbol);
  if (top != Operator::None && is_logic_hook(symbols.signature()[pattern.symbol].hook))
    return evaluate_logic(pattern, bindings);
  if (top == Operator::And || top == Operator::Or) {
    Term first = evaluate(parts[0], bindings);
    const Term guard = top == Operator::And ? first : negation(first);
    if (guard.word() == kFalse) return first;
    const auto second = [&] { return evaluate(parts[1], bindings); };
    return by_lemmas_on_connective(connected(top, first, guard.is_true() ? second() : evaluate_guarded(guard, second)));
  }
  Terms arguments;
  arguments.reserve(parts.size());
  for (const Pattern& part : parts) arguments.push_back(evaluate(part, bindings));
  return apply(pattern.symbol, std::move(arguments));
}

Term Simplifier::evaluate_quantifier(const Pattern& pattern, Bindings& bindings) {
  const Pattern& variable = pattern.children[0];
  if (!variable.is(PatternKind::Variable)) throw Unsupported{"#Forall and #Exists take a variable"};
  Bindings inner = bindings;
  const Term bound = inner[variable.name] = symbols.new_variable(variable.name, variable.sort);
  const bool is_for_all = symbols.operator_of(pattern.symbol) == Operator::Forall;
  const Term body = condition(pattern.children[1], inner);
  const Term some = for_some_unknowns(*this, {.condition = is_for_all ? negation(body) : body, .unknowns = {bound}});
  return is_for_all ? negation(some) : some;
}

Term Simplifier::evaluate_binder(const Pattern& pattern, Bindings& bindings) {
  const Pattern& wanted = pattern.children[0];
  const Term value = evaluate(pattern.children[1], bindings);
  const bool is_test = pattern.is(PatternKind::Matches);
  const auto answer = [&](const Term& matches) { return pattern.negated ? negation(matches) : matches; };
  if (is_test && wanted.is(PatternKind::Variable) && !bindings.contains(wanted.name))
    return answer(has_sort(value, wanted.sort));
  Bindings inner = bindings;
  if (!is_test) for_each_variable(wanted, [&](const Pattern& variable) { inner.erase(variable.name); });
  if (!is_test && wanted.is(PatternKind::Variable)) {
    inner[wanted.name] = cast(value, wanted.sort);
    return evaluate(pattern.children[2], inner);
  }
  const Subject subject{&wanted, value};
  Matches matches = match(*this, {&subject, 1}, std::move(inner));
  if (!matches.is_complete() || (!is_test && matches.found.size() != 1))
    throw Unsupported{"a #let, #fun or :=K must take apart a term that is not known well enough", value};
  if (!is_test) return need(matches.found[0].condition), evaluate(pattern.children[2], matches.found[0].bindings);
  Term some = Term::boolean(false);
  for (const Match& found : matches.found) some = either(some, for_some_unknowns(*this, found));
  return answer(some);
}

Term Simplifier::evaluate_collection(const Pattern& pattern, Bindings& bindings) {
  if (pattern.is(PatternKind::List)) {
    std::vector<ListPart> parts;
    for (const Pattern& child : pattern.children) {
      if (child.is(PatternKind::Element)) {
        parts.push_back({evaluate(child.children[0], bindings)});
        continue;
      }
      for (ListPart& part : parts_of_list(symbols, evaluate(child, bindings))) parts.push_back(std::move(part));
    }
    return list_of_parts(symbols, parts);
  }
  Unordered whole(*this, pattern.kind, pattern.is(PatternKind::Set) ? empty_set() : empty_map());
  for (const Pattern& child : pattern.children) {
    if (!child.is(PatternKind::Element)) whole.add_all(Unordered(*this, pattern.kind, evaluate(child, bindings)));
  }
  for (const Pattern& child : pattern.children) {
    if (!child.is(PatternKind::Element)) continue;
    const Term key = evaluate(child.children[0], bindings);
    whole.add(key, pattern.is(PatternKind::Map)   ? evaluate(child.children[1], bindings)
                   : pattern.is(PatternKind::Bag) ? Term::small(1)
                                                  : Term::boolean(true));
  }
  return whole.term();
}

// The needs were noted when the term was first built.
Term Simplifier::rebuilt(const Term& term, const std::unordered_map<Term, Term, TermHash>& values) {
  return apart([&] { return evaluate(term, values); }).value;
}

Term Simplifier::evaluate(const Term& term, const std::unordered_map<Term, Term, TermHash>& values) {
  const auto rebuild = [&](const Term& old, std::span<Term> children) {
    if (!symbols.is_variable(old)) return rebuilt_node(old, children);
    const auto value = values.find(old);
    return value != values.end() ? value->second : by_facts(old);
  };
  return transform(term, rebuild);
}

Term Simplifier::rebuilt_node(const Term& old, std::span<Term> children) {
  if (symbols.is_opaque(old)) {
    if (symbols.operator_of(old) == Operator::Cast) return cast(children[0], symbols.sort_of(old));
    return apply(old.symbol(), Terms(children.begin(), children.end()));
  }
  const auto is_same = [](const Term& one, const Term& other) { return one.word() == other.word(); };
  if (children.empty() || std::ranges::equal(children_of(old), children, is_same)) return old;
  if (old.is_application()) return apply(old.symbol(), Terms(children.begin(), children.end()));
  if (!is_map(old)) return with_children(old, children);
  // Only in a bag can two keys become one. The facts rule it out in a Map.
  Term map = empty_map();
  for (size_t index = 0; index < children.size(); index += 2) {
    const Term* count = map_find(map, children[index]);
    const bool adds = count != nullptr && count->is_small() && children[index + 1].is_small();
    Term value = adds ? Term::small(count->small_value() + children[index + 1].small_value()) : children[index + 1];
    map = map_put(std::move(map), children[index], std::move(value));
  }
  return map;
}

}  // namespace kcore::symbolic
