#include "kcore/special/functions/tests.hpp"

namespace kcore::special::functions {
namespace {

using Form = Local::Form;

Operation guard_for(const Test& test) {
  Operation guard{.action = test.action};
  if (test.members != nullptr) guard.members = test.members;
  if (test.symbol != SymbolId::None) guard.symbol = test.symbol;
  if (test.action == Action::GuardShape) guard.shape = test.shape;
  return guard;
}

bool makes_nodes(const Signature& signature, SymbolId symbol) {
  if (symbol >= SymbolId::FirstDeclared) return !signature[symbol].arguments.empty();
  return (symbol > SymbolId::Int && symbol <= SymbolId::ListTree) || symbol == SymbolId::Sequence;
}

bool are_apart(const Local& one, const Local& other) {
  const bool forms_differ = one.form != Form::Unknown && other.form != Form::Unknown && one.form != other.form;
  return forms_differ || (one.symbol != SymbolId::None && other.symbol != SymbolId::None && one.symbol != other.symbol);
}

std::optional<bool> answer_from_facts(Path& path, const Test& test) {
  const Local& local = path[test.a];
  const bool knows_symbol = local.symbol != SymbolId::None;
  switch (test.action) {
    case Action::GuardEqual:
      if (test.a == test.b) return true;
      return are_apart(local, path[test.b]) ? std::optional(false) : std::nullopt;
    case Action::GuardNoNode: return local.form == Form::Unknown ? std::nullopt : std::optional(!local.may_be_node());
    case Action::GuardSort: return knows_symbol ? std::optional(test.members->has(local.symbol)) : std::nullopt;
    case Action::GuardSmall:
    case Action::GuardImmediate:
    case Action::GuardNode:
      if (knows_symbol) return local.symbol == test.symbol;
      if (local.form == (test.action == Action::GuardNode ? Form::Immediate : Form::Node)) return false;
      [[fallthrough]];
    default: return std::nullopt;
  }
}

std::optional<bool> known_answer(Path& path, const Test& test) {
  const bool are_constants = path[test.a].is_constant && (test.b == LocalId::None || path[test.b].is_constant);
  if (are_constants)
    return guard_holds(guard_for(test), path[test.a].word, test.b == LocalId::None ? 0 : path[test.b].word);
  const auto made = std::ranges::find(path.state.outcomes, test, &std::pair<Test, bool>::first);
  return made == path.state.outcomes.end() ? answer_from_facts(path, test) : made->second;
}

bool likely_answer(Path& path, const Test& test) {
  const std::optional<Word> a = path.example(test.a);
  const std::optional<Word> b = test.b == LocalId::None ? 0 : path.example(test.b);
  if (a && b) return guard_holds(guard_for(test), *a, *b);
  // A lookup mostly finds something, and an item is seldom a computation.
  return test.action == Action::GuardEqual ? b == kTrue : test.symbol != SymbolId::Sequence;
}

void learn_immediate(Local& local, SymbolId symbol) {
  local.form = Form::Immediate;
  local.hold = Local::Hold::Nothing;
  if (symbol != SymbolId::None) local.symbol = symbol;
}

void learn_word(Local& local, Word word) {
  learn_immediate(local, word == 0 ? SymbolId::None : symbol_of(word));
  local.is_constant = true;
  local.word = word;
}

void learn(State& state, const Signature& signature, const Test& test, bool holds) {
  state.outcomes.emplace_back(test, holds);
  Local& local = state.locals[test.a];
  if (!holds) {
    if (test.action == Action::GuardNoNode) local.form = Form::Node;
  } else if (test.action == Action::GuardNode) {
    local.form = Form::Node;
    local.symbol = test.symbol;
  } else if (test.action == Action::GuardEqual) {
    const Local& other = state.locals[test.b];
    if (other.is_constant && !other.may_be_node()) learn_word(local, other.word);
  } else if (test.action == Action::GuardImmediate && test.symbol != SymbolId::Bool && test.symbol != SymbolId::Hole &&
             signature[test.symbol].kind != SymbolKind::Token) {
    learn_word(local, immediate(test.symbol));
  } else if (test.action == Action::GuardImmediate || test.action == Action::GuardSmall ||
             test.action == Action::GuardNoNode) {
    learn_immediate(local, test.symbol);
  }
}

}  // namespace

bool decide(Path& path, const Test& test) {
  if (const std::optional<bool> known = known_answer(path, test)) return *known;
  const bool holds = likely_answer(path, test);
  Operation guard = guard_for(test);
  guard.a = path.load(test.a);
  if (test.b != LocalId::None) guard.b = path.load(test.b);
  guard.is_negated = !holds;
  if (path[test.a].form == Form::Node) guard.form = WordForm::Node;
  State otherwise = path.state;
  learn(otherwise, path.code().signature(), test, !holds);
  guard.exit = path.exit_to(std::move(otherwise));
  path.emit(guard);
  learn(path.state, path.code().signature(), test, holds);
  return holds;
}

bool has_symbol(Path& path, LocalId id, SymbolId symbol) {
  const Action action = symbol == SymbolId::Int                        ? Action::GuardSmall
                        : makes_nodes(path.code().signature(), symbol) ? Action::GuardNode
                                                                       : Action::GuardImmediate;
  return decide(path, {.action = action, .a = id, .symbol = symbol});
}

bool is_word(Path& path, LocalId id, Word word) { return decide(path, {Action::GuardEqual, id, path.constant(word)}); }

bool ensure_small(Path& path, LocalId id) {
  const Test test{.action = Action::GuardSmall, .a = id, .symbol = SymbolId::Int};
  if (const std::optional<bool> known = known_answer(path, test)) return *known;
  return path.may_fork() && decide(path, test);
}

}  // namespace kcore::special::functions
