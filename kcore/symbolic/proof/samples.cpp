#include "kcore/symbolic/proof/samples.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/builtins/literals.hpp"
#include "kcore/builtins/machine_integers.hpp"
#include "kcore/symbolic/terms/collections.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore::symbolic {
namespace {

constexpr unsigned kMostShapesChosen = 100;
constexpr size_t kMostShapesTried = 12;
constexpr unsigned kSamplesOfEachSize = 2;

bool is_for_solver(const Symbols& symbols, const Term& variable) {
  return symbols.sort_of(variable) == SortId::Int || symbols.sort_of(variable) == SortId::Bool;
}

Terms variables_of(const Symbols& symbols, const State& state) {
  Terms variables;
  for (const auto& name : state.names) symbols.collect_variables(name.second, variables);
  return variables;
}

Term with_key(Simplifier& with, SortId sort, const Term& key) {
  Unordered larger(with, sort == SortId::Map ? PatternKind::Map : PatternKind::Set, with.unknown("_", sort));
  larger.known = map_put(std::move(larger.known), key,
                         sort == SortId::Map ? with.unknown("_", SortId::KItem) : Term::boolean(true));
  return larger.term();
}

// First with a key that the facts want it to have.
Terms shapes_of_unordered(Simplifier& with, const Term& variable) {
  const SortId sort = with.symbols.sort_of(variable);
  Terms shapes;
  for (const Term& fact : with.facts) {
    const Operator top = with.symbols.operator_of(fact);
    if ((top == Operator::MapHas || top == Operator::SetHas) && fact[1] == variable)
      shapes.push_back(with_key(with, sort, fact[0]));
  }
  shapes.push_back(sort == SortId::Map ? empty_map() : empty_set());
  shapes.push_back(with_key(with, sort, with.unknown("_", SortId::KItem)));
  return shapes;
}

std::vector<std::string> spellings_of(const Signature& signature, SortId sort) {
  if (sort == SortId::Float) return {"0.0", "1.0", "-1.0", "NaN"};
  if (sort == SortId::String || sort == SortId::StringBuffer) return {R"("")", R"("a")", R"("b")"};
  if (sort == SortId::Bytes) return {R"(b"")", R"(b"a")", R"(b"b")"};
  if (const std::optional<uint32_t> width = machine_integer_width(signature.name(sort)))
    return {fmt::format("0p{}", *width), fmt::format("1p{}", *width), fmt::format("-1p{}", *width)};
  return {"x", "y", "z", "w"};
}

void add_literals(const Signature& signature, SortId sort, Terms& shapes) {
  for (const std::string& spelling : spellings_of(signature, sort)) {
    if (std::optional<Term> literal = parse_literal(signature, sort, spelling)) shapes.push_back(std::move(*literal));
  }
}

// The simplest first. Their parts are new variables.
Terms shapes_of(Simplifier& with, const Term& variable) {
  const SortId sort = with.symbols.sort_of(variable);
  if (sort == SortId::K) return {empty_sequence(), with.unknown("_", SortId::KItem)};
  if (sort == SortId::List) {
    const std::vector<ListPart> parts{{with.unknown("_", SortId::KItem)}, {with.unknown("_", sort), true}};
    return {empty_list(), list_of_parts(with.symbols, parts)};
  }
  if (is_collection(sort)) return shapes_of_unordered(with, variable);
  const Signature& signature = with.symbols.signature();
  Terms shapes;
  if (is_built_in(sort)) return add_literals(signature, sort, shapes), shapes;
  std::vector<SymbolId> heads = with.possible_heads(variable);
  std::erase_if(heads,
                [&](SymbolId head) { return head == SymbolId::Hole || signature[head].kind == SymbolKind::Freezer; });
  std::stable_sort(heads.begin(), heads.end(), [&](SymbolId one, SymbolId other) {
    return signature[one].arguments.size() < signature[other].arguments.size();
  });
  heads.resize(std::min(heads.size(), kMostShapesTried));
  for (const SymbolId head : heads) {
    const Symbol symbol = signature[head];
    if (symbol.kind == SymbolKind::Token) {
      add_literals(signature, symbol.sort, shapes);
    } else if (symbol.kind == SymbolKind::Builtin) {
      if (symbol.sort != sort) shapes.push_back(with.unknown("_", symbol.sort));
    } else {
      Terms arguments;
      for (const SortId argument : symbol.arguments) arguments.push_back(with.unknown("_", argument));
      shapes.push_back(signature.make(head, arguments));
    }
  }
  return shapes;
}

// Leaves only integers and Bools unknown.
std::optional<State> with_shapes(Simplifier& with, State state) {
  for (unsigned chosen = 0; chosen < kMostShapesChosen; ++chosen) {
    Terms variables = variables_of(with.symbols, state);
    std::erase_if(variables, [&](const Term& variable) { return is_for_solver(with.symbols, variable); });
    if (variables.empty()) return state;
    enter(with, state);
    std::optional<State> narrower;
    for (const Term& shape : shapes_of(with, variables[0])) {
      if (!narrower) narrower = assume(with, state, with.symbols.make(Operator::Equal, {variables[0], shape}));
    }
    if (!narrower) break;
    state = std::move(*narrower);
  }
  return std::nullopt;
}

Terms within(Symbols& symbols, const Terms& variables, int64_t size) {
  Terms bounds;
  for (const Term& variable : variables) {
    if (symbols.sort_of(variable) == SortId::Int)
      bounds.push_back(
          symbols.make(Operator::AtMost, {symbols.make(Operator::Absolute, {variable}), Term::small(size)}));
  }
  return bounds;
}

}  // namespace

void for_each_sample(Engine& engine, const State& state, const std::function<bool(Bindings)>& visit) {
  Simplifier& with = engine.simplifier;
  const std::optional<State> shaped =
      with_shapes(with, {.configuration = empty_sequence(), .facts = state.facts, .names = state.names});
  if (!shaped) return;
  const Terms variables = variables_of(with.symbols, *shaped);
  Terms others = shaped->facts;  // and that it is no sample that has been tried
  const auto try_values = [&](const Terms& values) {
    std::unordered_map<Term, Term, TermHash> by_variable;
    Terms same;
    enter(with, {});
    for (size_t index = 0; index < values.size(); ++index) {
      by_variable.emplace(variables[index], values[index]);
      same.push_back(with.equal(variables[index], values[index]));
    }
    others.push_back(with.negation(with.all_of(same)));
    Bindings names = shaped->names;
    for (auto& name : names) name.second = with.rebuilt(name.second, by_variable);
    return visit(std::move(names)) && !variables.empty();
  };
  for (const int64_t size : {1, 10, 0}) {
    for (unsigned count = 0; count < kSamplesOfEachSize; ++count) {
      Terms conditions = size == 0 ? Terms() : within(with.symbols, variables, size);
      conditions.insert(conditions.end(), others.begin(), others.end());
      const std::optional<Terms> values = engine.solver.guess_values(conditions, variables);
      if (!values) break;
      if (!try_values(*values)) return;
    }
  }
  // The solver may be missing, or at a loss.
  for (const int64_t number : {0, 1, 2, -1}) {
    Terms values;
    for (const Term& variable : variables)
      values.push_back(with.symbols.sort_of(variable) == SortId::Int ? Term::small(number) : Term::boolean(number > 0));
    if (!try_values(values)) return;
  }
}

}  // namespace kcore::symbolic
