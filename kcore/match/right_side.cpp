#include "kcore/match/right_side.hpp"

#include <algorithm>

#include "kcore/match/collection_hooks.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/model/pattern_tools.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {
namespace {

namespace hooks = collection_hooks;

bool is_conjunction(std::string_view hook) { return hook == "BOOL.and" || hook == "BOOL.andThen"; }
bool is_disjunction(std::string_view hook) { return hook == "BOOL.or" || hook == "BOOL.orElse"; }

Expression build(SymbolId symbol, std::vector<Expression> operands) {
  const auto is_constant = [](const Expression& operand) { return operand->is(Op::Constant); };
  if (!std::all_of(operands.begin(), operands.end(), is_constant)) {
    Instruction instruction{.op = Op::Build};
    instruction.symbol = symbol;
    return operation(instruction, std::move(operands));
  }
  std::vector<Term> arguments;
  arguments.reserve(operands.size());
  for (const Expression& operand : operands) arguments.push_back(operand->constant);
  Term term = Term::apply(symbol, arguments);
  // Like the program, a rule's own terms never change.
  if (term.is_node()) term.node()->hash |= Node::kStatic;
  return constant(std::move(term));
}

// The value of something like `2 ^Int 64`. No term unless it is quick to find.
Term folded(const Instruction& instruction, const std::vector<Expression>& operands) {
  const auto is_number = [](const Expression& operand) {
    return operand->is(Op::Constant) && is_integer(operand->constant);
  };
  if (instruction.op == Op::Call || !instruction.hook->shortcut || !instruction.hook->name.starts_with("INT.") ||
      !std::ranges::all_of(operands, is_number))
    return {};
  return Term::adopt(instruction.hook->shortcut(operands.front()->constant.word(), operands.back()->constant.word()));
}

// `map` with the removal of `key` undone, if it has one: `K |-> _ Rest => K |-> V Rest` is one update.
Expression without_removal(const Expression& map, const Expression& key) {
  if (!map->is(Op::Remove) || map->instruction.hook) return nullptr;
  if (same_expression(map->operands[1], key)) return map->operands[0];
  const Expression inner = without_removal(map->operands[0], key);
  return inner ? operation(Op::Remove, {inner, map->operands[1]}) : nullptr;
}

class RightSide {
 public:
  RightSide(Code& code, const Clause& clause, const Bindings& bindings)
      : code_(code), clause_(clause), bindings_(bindings) {}

  Expression term(const Pattern& pattern) {
    switch (pattern.kind) {
      case PatternKind::Variable: return variable(pattern);
      case PatternKind::Literal: return constant(pattern.value);
      case PatternKind::Apply: return application(pattern);
      case PatternKind::Sequence: return sequence(pattern);
      case PatternKind::Map:
      case PatternKind::Set: return map(pattern);
      case PatternKind::List: return list(pattern);
      case PatternKind::Bag: return bag(pattern);
      case PatternKind::If: return choice(pattern, pattern.children[0], pattern.children[1], pattern.children[2]);
      case PatternKind::Project: return projection(pattern);
      case PatternKind::Watched: return hook_call(hooks::kWatchKey, terms(pattern.children));
      case PatternKind::Let:
        return lift(pattern, pattern.children[1],
                    "a value does not match the pattern of its #let or #fun, which has the sort " +
                        code_.signature().name(pattern.children[0].sort),
                    [&] {
                      return Cases{{&pattern.children[0], &pattern.children[2]}};
                    });
      case PatternKind::Matches:
        return lift(pattern, pattern.children[1], "", [&] {
          return Cases{{&pattern.children[0], truth(!pattern.negated)}, {nullptr, truth(pattern.negated)}};
        });
      default: throw Error(pattern.span ? pattern.span : clause_.span, "this pattern can be matched but not built");
    }
  }

  Expression stack(const Pattern& pattern, Expression below = nullptr) {
    if (pattern.is(PatternKind::Sequence)) {
      for (auto item = pattern.children.rbegin(); item != pattern.children.rend(); ++item) below = stack(*item, below);
      return below ? below : constant(empty_sequence());
    }
    Expression top = term(pattern);
    if (!below && top->is(Op::FromStack)) return top->operands[0];
    if (!below) below = constant(empty_sequence());
    if (may_be_computation(code_, pattern)) return operation(Op::PushAll, {std::move(top), std::move(below)});
    return build(SymbolId::Sequence, {std::move(top), std::move(below)});
  }

 private:
  // Each a pattern for the subject (null for any) and a result.
  using Cases = std::vector<std::pair<const Pattern*, const Pattern*>>;

  Expression variable(const Pattern& pattern) {
    if (Expression value = find_binding(bindings_, pattern.name)) return value;
    throw Error(pattern.span ? pattern.span : clause_.span, "the variable " + pattern.name + " has no value here");
  }

  Expression sequence(const Pattern& pattern) {
    if (pattern.children.size() == 1) return term(pattern.children[0]);
    Expression items = stack(pattern);
    const auto is_item = [&](const Pattern& child) { return !may_be_computation(code_, child); };
    const bool is_term_already =
        pattern.children.empty() || std::count_if(pattern.children.begin(), pattern.children.end(), is_item) > 1;
    return is_term_already ? items : operation(Op::FromStack, {std::move(items)});
  }

  std::vector<Expression> terms(const std::vector<Pattern>& patterns) {
    std::vector<Expression> operands;
    operands.reserve(patterns.size());
    for (const Pattern& pattern : patterns) operands.push_back(term(pattern));
    return operands;
  }

  Expression application(const Pattern& pattern) {
    const std::string_view hook = hook_of(code_.signature(), pattern);
    const std::vector<Pattern>& children = pattern.children;
    if (children.size() == 2) {
      if (is_conjunction(hook)) return choice(pattern, children[0], children[1], *truth(false));
      if (is_disjunction(hook)) return choice(pattern, children[0], *truth(true), children[1]);
      if (hook == "INT.ne" || hook == "KEQUAL.ne" || hook == "BOOL.ne" || hook == "STRING.ne") {
        return operation(Op::Not, {operation(Op::Equal, terms(children))});
      }
      if (hook == "SET.in" && hook_of(code_.signature(), children[1]) == "MAP.keys") {
        return operation(Op::Has, {term(children[0]), term(children[1].children[0])});
      }
    }
    const Instruction instruction = code_.application(pattern.symbol, clause_);
    if (instruction.op == Op::Build) return build(pattern.symbol, terms(children));
    std::vector<Expression> operands = terms(children);
    if (Term value = folded(instruction, operands)) return constant(std::move(value));
    return operation(instruction, std::move(operands));
  }

  Expression spliced(const Pattern& pattern, const Hook& join, Term empty) {
    Expression whole;
    for (const Pattern& child : pattern.children) {
      if (!child.is(PatternKind::Element)) whole = whole ? hook_call(join, {whole, term(child)}) : term(child);
    }
    return whole ? whole : constant(std::move(empty));
  }

  Expression map(const Pattern& pattern) {
    const bool is_set = pattern.is(PatternKind::Set);
    Expression whole =
        spliced(pattern, is_set ? hooks::kSetUnion : hooks::kMapUnion, is_set ? empty_set() : empty_map());
    std::vector<std::tuple<Op, Expression, Expression>> updates;
    for (const Pattern& child : pattern.children) {
      if (!child.is(PatternKind::Element)) continue;
      const Expression key = term(child.children[0]);
      const Expression value = is_set ? constant(Term::boolean(true)) : term(child.children[1]);
      const Expression kept = without_removal(whole, key);
      if (kept) whole = kept;
      if (kept && (is_set || is_unchanged(whole, key, value))) continue;
      updates.emplace_back(kept || is_set ? Op::Put : Op::Insert, key, value);
    }
    for (const auto& [op, key, value] : updates) whole = operation(op, {whole, key, value});
    return whole;
  }

  bool is_unchanged(Expression map, const Expression& key, const Expression& value) const {
    while (map->is(Op::Remove)) map = map->operands[0];
    if (!map->is(Op::Copy) || !key->is(Op::Copy) || !value->is(Op::Copy)) return false;
    const Place place = code_.places()[value->place];
    return place.load == Op::Find && place.parent == map->place && place.index == index_of(key->place);
  }

  Expression list(const Pattern& pattern) {
    // Up to the last list that is spliced in, items are pushed in front; after it, behind.
    const auto& children = pattern.children;
    size_t base = children.size();
    for (size_t index = 0; index < children.size(); ++index) {
      if (!children[index].is(PatternKind::Element)) base = index;
    }
    Expression whole = base < children.size() ? term(children[base]) : constant(empty_list());
    for (size_t index = base + 1; index < children.size(); ++index) {
      whole = hook_call(hooks::kPushBack, {whole, term(children[index].children[0])});
    }
    for (size_t index = base; index-- > 0;) {
      const Pattern& child = children[index];
      whole = child.is(PatternKind::Element) ? operation(Op::PushFront, {term(child.children[0]), whole})
                                             : hook_call(hooks::kListConcat, {term(child), whole});
    }
    return whole;
  }

  Expression bag(const Pattern& pattern) {
    Expression whole = spliced(pattern, hooks::kBagUnion, empty_map());
    for (const Pattern& child : pattern.children) {
      if (child.is(PatternKind::Element)) whole = hook_call(hooks::kBagAdd, {whole, term(child.children[0])});
    }
    return whole;
  }

  static const Pattern* truth(bool value) {
    static const Pattern kTruths[] = {Pattern::literal(Term::boolean(false), SortId::Bool),
                                      Pattern::literal(Term::boolean(true), SortId::Bool)};
    return &kTruths[value];
  }

  // If the subject is a call that has stayed for want of a value, so is the result.
  Cases passing_undefined(const Pattern& whole, Cases cases) {
    const SymbolId mark = code_.rules().undefined;
    if (mark == SymbolId::None || is_collection(whole.sort)) return cases;
    const Pattern* call = code_.keep(Pattern::apply(mark, SortId::KItem, {Pattern::variable("#call", SortId::K)}));
    cases.emplace(cases.begin(), call, call);
    return cases;
  }

  Expression choice(const Pattern& whole, const Pattern& test, const Pattern& yes, const Pattern& no) {
    return lift(whole, test, "", [&] { return passing_undefined(whole, {{truth(true), &yes}, {nullptr, &no}}); });
  }

  Expression projection(const Pattern& pattern) {
    if (pattern.sort == SortId::K) return term(pattern.children[0]);
    return lift(pattern, pattern.children[0], "a value is not of sort " + code_.signature().name(pattern.sort), [&] {
      const Pattern* value = code_.keep(Pattern::variable("#value", pattern.sort));
      return passing_undefined(pattern, {{value, value}});
    });
  }

  // Calls a function of the subject and of the variables that the other parts of `whole` share with the clause.
  Expression lift(const Pattern& whole, const Pattern& subject, const std::string& failure,
                  const std::function<Cases()>& cases) {
    std::vector<const Pattern*> variables;
    for (const Pattern& child : whole.children) {
      if (&child != &subject) collect_variables(child, variables);
    }
    std::vector<Expression> operands{term(subject)};
    std::vector<std::string_view> captured;
    for (const Pattern* used : variables) {
      if (Expression value = find_binding(bindings_, used->name)) {
        captured.push_back(used->name);
        operands.push_back(std::move(value));
      }
    }
    Function*& function = code_.lifted(whole, captured);
    if (!function) {
      Clause shared{.arguments = {nullptr}, .span = clause_.span};
      for (const std::string_view name : captured) {
        shared.arguments.push_back(code_.keep(Pattern::variable(std::string(name), SortId::K)));
      }
      Function lifted{.argument_sorts = std::vector(operands.size(), SortId::K), .failure = failure};
      for (const auto& [pattern, result] : cases()) {
        shared.arguments[0] = pattern;
        shared.result = result;
        lifted.clauses.push_back(code_.keep(shared));
      }
      function = &code_.add_function(std::move(lifted));
    }
    Instruction call{.op = Op::Call};
    call.function = function;
    return operation(call, std::move(operands));
  }

  Code& code_;
  const Clause& clause_;
  const Bindings& bindings_;
};

}  // namespace

Expression compile_term(Code& code, const Clause& clause, const Bindings& bindings, const Pattern& pattern) {
  return RightSide(code, clause, bindings).term(pattern);
}

Expression compile_stack(Code& code, const Clause& clause, const Bindings& bindings, const Pattern& pattern) {
  return RightSide(code, clause, bindings).stack(pattern);
}

bool may_be_computation(Code& code, const Pattern& pattern) {
  switch (pattern.kind) {
    case PatternKind::Variable:
    case PatternKind::Project: return pattern.sort == SortId::K;
    case PatternKind::Apply: {
      // A parametric or KItem function may hand back a computation that was stored as an item.
      const SortId sort = code.signature()[pattern.symbol].sort;
      return code.application(pattern.symbol).op != Op::Build &&
             (sort == SortId::K || sort == SortId::KItem || pattern.sort == SortId::K ||
              code.may_become_computation(pattern.symbol));
    }
    case PatternKind::If:
    case PatternKind::Let:
    case PatternKind::Sequence: return true;
    default: return false;
  }
}

bool is_short_circuit(std::string_view hook) { return is_conjunction(hook) || is_disjunction(hook); }

void split_conjunction(const Signature& signature, const Pattern& condition, std::vector<const Pattern*>& parts) {
  if (!is_conjunction(hook_of(signature, condition))) return parts.push_back(&condition);
  for (const Pattern& child : condition.children) split_conjunction(signature, child, parts);
}

void collect_variables(const Pattern& pattern, std::vector<const Pattern*>& variables) {
  for (const Pattern& child : pattern.children) collect_variables(child, variables);
  const auto is_same = [&](const Pattern* known) { return known->name == pattern.name; };
  if (pattern.is(PatternKind::Variable) && std::none_of(variables.begin(), variables.end(), is_same)) {
    variables.push_back(&pattern);
  }
}

}  // namespace kcore
