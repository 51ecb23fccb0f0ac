// Applying a symbol: on the machine, as a builtin, or by its rules.
#include <algorithm>

#include "kcore/lower/strictness.hpp"
#include "kcore/machine/parts.hpp"
#include "kcore/symbolic/terms/arithmetic.hpp"
#include "kcore/symbolic/terms/builtins.hpp"
#include "kcore/symbolic/terms/collections.hpp"
#include "kcore/symbolic/terms/matcher.hpp"
#include "kcore/symbolic/terms/meta_variables.hpp"
#include "kcore/symbolic/terms/rows.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/transform.hpp"

namespace kcore::symbolic {
namespace {

template <class Visit>
void for_each_pattern(const WholeRule& rule, const Visit& visit) {
  for (const Pattern* part : {&rule.left, &rule.outcomes[0].right, rule.required ? &*rule.required : &rule.left})
    for_each_node(*part, visit);
}

}  // namespace

Simplifier::Simplifier(Symbols& symbols, const Theory& theory, Machine& machine)
    : symbols(symbols), theory(theory), oracle([](const Terms&) { return true; }), machine_(machine) {
  index_lemmas();
}

Term Simplifier::apply(SymbolId symbol, Terms arguments) {
  const bool is_function = symbols.signature()[symbol].kind == SymbolKind::Function;
  if (!is_function && !theory.equations.contains(symbol)) {
    Term built = symbols.signature().make(symbol, arguments);
    // A lesser overload may have [anywhere] rules.
    return theory.equations.contains(built.symbol()) ? apply(built.symbol(), children_of(built)) : built;
  }
  const Deeper deeper(*this);
  if (const std::string hook = symbols.signature()[symbol].hook; hook.starts_with("UNIFICATION.")) {
    if (!is_proving && hook == "UNIFICATION.unifiable")
      return Term::boolean(is_possible(equal(arguments[0], arguments[1])));
    if (Term value = is_proving ? Term() : apply_to_meta_variables(symbols, hook, arguments)) return value;
    throw Unsupported{"a builtin treats variables as things", Term::apply(symbol, arguments)};
  }
  const Operator top = symbols.operator_of(symbol);
  const bool is_logic = top != Operator::None && (top <= Operator::Exists || top >= Operator::BagJoin);
  if (!is_logic && std::ranges::all_of(arguments, [this](const Term& one) { return symbols.is_value(one); })) {
    if (Term value = on_machine(symbol, arguments)) return value;
  }
  if (top != Operator::None) return apply_operator(top, symbol, arguments);
  return theory.equations.contains(symbol) ? apply_rules(symbol, arguments) : apply_hook(symbol, arguments);
}

// No term if the machine has no value for it, or must not be asked.
Term Simplifier::on_machine(SymbolId symbol, Terms arguments) {
  Machine::Parts& parts = machine_.parts();
  const Instruction& operation = parts.code.application(symbol);
  const bool is_hook = operation.op != Op::Call && operation.op != Op::Build;
  if (is_hook && (operation.hook->flags & Hook::kImpure) != 0)
    throw Unsupported{"a builtin has an effect", Term::apply(symbol, arguments)};
  if (!is_hook && (reads_cells(symbol) || operation.op != Op::Call)) return {};
  try {
    const Interpreter::Purely purely(parts.interpreter);
    const Interpreter::CallLimit limit(parts.interpreter, kManyCalls);
    Term value = parts.interpreter.apply(operation, arguments);
    // Some dialects leave a call without a value in the term, where it would pass for a value.
    if (const std::optional<UndefinedCall> fault = machine_.undefined_call_in(value)) throw UndefinedCall(*fault);
    return value;
  } catch (const UndefinedCall&) {
    if (is_hook) need(Term::boolean(false));
    return {};
  } catch (const Impure&) {
    return {};
  }
}

Term Simplifier::apply_operator(Operator top, SymbolId symbol, Terms& in) {
  using enum Operator;
  const auto is_value = [this](const Term& one) { return symbols.is_value(one); };
  // The machine has found that it has no value.
  if (is_about_integers(top) && std::ranges::all_of(in, is_value)) return Term::apply(symbol, in);
  if (is_about_integers(top)) return apply_to_integers(*this, top, symbol, in);
  if (is_about_collections(top)) return apply_to_collections(*this, top, symbol, in);
  const auto number = [&](size_t index) { return static_cast<uint32_t>(in[index].small_value()); };
  switch (top) {
    case Top:
    case Bottom: return Term::boolean(top == Top);
    case Not: return by_lemmas_on_connective(negation(in[0]));
    case And:
    case Or: return by_lemmas_on_connective(connected(top, in[0], in[1]));
    case Implies: return either(negation(in[0]), in[1]);
    case Equal: return equal(in[0], in[1]);
    case Xor:
    case Unequal: return negation(equal(in[0], in[1]));
    case If: {
      const std::optional<bool> verdict = decide(in[0]);
      return verdict ? in[*verdict ? 1 : 2] : choice(in[0], in[1], in[2]);
    }
    case IsHead: return is_head(in[0], SymbolId{number(1)});
    case HasSort: return has_sort(in[0], SortId{number(1)});
    case Defined: return apart([&] { return apply(SymbolId{number(0)}, list_items(in[1])); }).needs;
    case Some: return for_some_unknowns(*this, {.condition = in[1], .unknowns = list_items(in[0])});
    default: return Term::apply(symbol, in);
  }
}

Term Simplifier::apply_hook(SymbolId symbol, Terms& arguments) {
  const std::string hook = symbols.signature()[symbol].hook;
  const Hook* known = find_hook(hook);
  if (known != nullptr && (known->flags & Hook::kImpure) != 0)
    throw Unsupported{"a builtin has an effect", Term::apply(symbol, arguments)};
  if (Term value = is_blind_to_unknowns(symbols, symbol, arguments) ? on_machine(symbol, arguments) : Term())
    return value;
  if (Term value = by_other_builtins(*this, symbol, arguments)) return value;
  if (Term value = hook.starts_with("SUBSTITUTION.") ? substitute(symbol, arguments) : Term()) return value;
  if (Term value = known != nullptr ? apply_to_rows(*this, symbol, arguments) : Term()) return value;
  return stuck_call(symbol, arguments);
}

// A number or a string has no variable of the language in it, so the machine can treat an unknown one as a token.
// A type inferencer counts on the same for its types.
Term Simplifier::substitute(SymbolId symbol, Terms arguments) {
  const auto has_anywhere_rules = [this](const auto& rules) {
    return symbols.signature()[rules.first].kind != SymbolKind::Function;
  };
  bool is_safe = !is_proving || std::ranges::none_of(theory.equations, has_anywhere_rules);
  std::unordered_map<Term, Term, TermHash> calls;
  const auto without_calls = [&](const Term& old, std::span<Term> children) {
    if (!symbols.is_opaque(old)) return children.empty() ? old : with_children(old, children);
    const SortId sort = symbols.sort_of(old);
    is_safe &= (is_built_in(sort) && !is_collection(sort)) || (!is_proving && symbols.is_variable(old));
    return symbols.is_variable(old) ? old : calls.emplace(symbols.new_variable("_Call", sort), old).first->first;
  };
  for (Term& argument : arguments) argument = transform(argument, without_calls);
  const Term value = is_safe ? on_machine(symbol, std::move(arguments)) : Term();
  return value && !calls.empty() ? rebuilt(value, calls) : value;
}

Term Simplifier::stuck_call(SymbolId symbol, Terms& arguments) {
  if (reads_cells(symbol))
    throw Unsupported{"a function reads cells, but it is not known which of its rules applies",
                      Term::apply(symbol, arguments)};
  Term value = opaque(symbol, arguments);
  const bool is_total = symbols.has_attribute(symbol, "total") || symbols.has_attribute(symbol, "functional") ||
                        is_total_builtin(symbols, symbol);
  if (is_total) return value;
  const Term defined = symbols.make(Operator::Defined, {Term::small(index_of(symbol)), make_list(arguments)});
  const Term call = Term::apply(symbol, arguments);
  const Term ceil = symbols.make(Operator::Ceil, {call});
  const Term by_lemmas = opaque(Operator::Ceil, {call});
  // What a lemma has made of the call has needs of its own.
  if (value == call || value == by_facts(call)) need(by_lemmas == ceil ? by_facts(defined) : by_lemmas);
  return value;
}

std::vector<Simplifier::Case> Simplifier::cases_of(const WholeRule& rule, std::span<const Term> arguments) {
  std::vector<Subject> subjects;
  for (size_t index = 0; index < arguments.size(); ++index) {
    if (cannot_match(symbols, rule.left.children[index], arguments[index])) return {};
    subjects.push_back({&rule.left.children[index], arguments[index]});
  }
  if (rule.reads && !configuration) return {{&rule}};
  if (rule.reads) subjects.push_back({&*rule.reads, configuration});
  Matches matches = match(*this, subjects);
  std::vector<Case> cases;
  for (Match& found : matches.found) {
    if (!found.unknowns.empty()) return {{&rule}};
    const Assuming assuming(*this, found.condition);
    const Term required = rule.required ? condition(*rule.required, found.bindings) : Term::boolean(true);
    cases.push_back({&rule, std::move(found.bindings), both(found.condition, required)});
  }
  if (!matches.is_complete()) cases.push_back({.rule = &rule, .split = std::move(matches.split)});
  return cases;
}

// `concrete` and `symbolic` say which variables must, or must not, stand for values.
bool Simplifier::is_allowed(const WholeRule& rule, const Bindings& bindings) const {
  for (const bool wants_values : {true, false}) {
    const Attribute* attribute = rule.attributes.find(wants_values ? "concrete" : "symbolic");
    if (attribute == nullptr || (!wants_values && !rule.attributes.has("simplification"))) continue;
    const std::vector<std::string> names = split_attribute(attribute->value, ',');
    for (const auto& [name, value] : bindings) {
      if ((names.empty() || std::ranges::count(names, name) > 0) && symbols.is_value(value) != wants_values)
        return false;
    }
  }
  return true;
}

Term Simplifier::result_of(const WholeRule& rule, Bindings& bindings) {
  const AsPattern as_value(*this, false);
  const Outcome& outcome = rule.outcomes[0];
  Term value = evaluate(outcome.right, bindings);
  if (outcome.ensured) grant(Grant::Ensured, condition(*outcome.ensured, bindings));
  return value;
}

// As on the machine, a rule applies only if no earlier one does.
Term Simplifier::apply_rules(SymbolId symbol, Terms& arguments) {
  const bool is_function = symbols.signature()[symbol].kind == SymbolKind::Function;
  const auto is_outer_call = [&](const auto& call) { return call.first == symbol && call.second < open_conditions_; };
  const bool recurs_openly = is_function && std::ranges::any_of(unfolding_, is_outer_call);
  if (recurs_openly) recurs_openly_.insert(symbol);
  if (is_function && (recurs_openly || !unfolds_)) return stuck_call(symbol, arguments);
  for (const WholeRule& rule : theory.equations.at(symbol)) {
    for (Case& found : cases_of(rule, arguments)) {
      const std::optional<bool> applies = found.condition ? decide(found.condition) : std::nullopt;
      if (applies == false) continue;
      // Such a call cannot stay in a term: the first would look like a value, and the cells of the second may change.
      if (!applies && (!is_function || reads_cells(symbol))) {
        throw Unsupported{is_function ? "it is not known which rule applies to a function that reads cells"
                                      : "it is not known whether an [anywhere] rule applies",
                          Term::apply(symbol, arguments),
                          found.condition ? Split{Split::Kind::Condition, found.condition} : found.split};
      }
      if (is_function && (!applies || !is_allowed(rule, found.bindings))) return stuck_call(symbol, arguments);
      struct Popper {
        decltype(unfolding_)& calls;
        ~Popper() { calls.pop_back(); }
      } const popper{(unfolding_.emplace_back(symbol, open_conditions_), unfolding_)};
      const auto [value, needs] = apart([&] { return result_of(rule, found.bindings); });
      // A recursion under an #if that is open would unfold for ever.
      if (recurs_openly_.erase(symbol) > 0) return stuck_call(symbol, arguments);
      return need(needs), value;
    }
  }
  return is_function ? stuck_call(symbol, arguments) : symbols.signature().make(symbol, arguments);
}

Terms Simplifier::unfoldings_of(const Term& call) {
  const auto rules = theory.equations.find(call.symbol());
  if (rules == theory.equations.end()) return {};
  const Term defined =
      symbols.make(Operator::Defined, {Term::small(index_of(call.symbol())), make_list(call.arguments())});
  Terms unfoldings;
  Term earlier = Term::boolean(false);
  for (const WholeRule& rule : rules->second) {
    for (Case& found : cases_of(rule, call.arguments())) {
      if (!found.condition) return unfoldings;
      const Term applies = both(negation(earlier), found.condition);
      earlier = either(earlier, found.condition);
      if (!rule.fresh.empty() || applies.word() == kFalse) continue;
      const size_t variables = symbols.variable_count();
      const auto [value, needs] = apart([&] { return result_of(rule, found.bindings); });
      // A value that the rule makes up would differ from call to call.
      if (symbols.variable_count() > variables) continue;
      const Term same = Term::apply(symbols.symbol_for(Operator::Equal), {call, value});
      unfoldings.push_back(either(negation(both(applies, needs)), both(same, defined)));
    }
  }
  return unfoldings;
}

bool Simplifier::reads_cells(const Pattern& pattern) {
  bool reads = false;
  for_each_node(pattern,
                [&](const Pattern& node) { reads |= node.is(PatternKind::Apply) && reads_cells(node.symbol); });
  return reads;
}

bool Simplifier::reads_cells(SymbolId function) {
  if (const auto known = reads_cells_.find(function); known != reads_cells_.end()) return known->second;
  std::set<SymbolId> seen{function};
  bool reads = false;
  for (std::vector<SymbolId> waiting{function}; !waiting.empty() && !reads;) {
    const auto rules = theory.equations.find(waiting.back());
    waiting.pop_back();
    if (rules == theory.equations.end()) continue;
    for (const WholeRule& rule : rules->second) {
      reads |= rule.reads.has_value();
      for_each_pattern(rule, [&](const Pattern& node) {
        if (node.is(PatternKind::Apply) && seen.insert(node.symbol).second) waiting.push_back(node.symbol);
      });
    }
  }
  return reads_cells_[function] = reads;
}

}  // namespace kcore::symbolic
