// Each operation has a case or two in line. What those decline goes to a routine, and in the end to the interpreter's
// own code for it.
#include "kcore/special/functions/operations.hpp"

#include "kcore/machine/operations.hpp"
#include "kcore/special/arithmetic.hpp"
#include "kcore/special/functions/matching.hpp"
#include "kcore/special/functions/ownership.hpp"
#include "kcore/special/functions/routines.hpp"
#include "kcore/special/functions/tests.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore::special::functions {
namespace {

class OperationCompiler {
 public:
  OperationCompiler(Path& path, const Instruction& in, const LocalIds& operands)
      : path_(path), in_(in), operands_(operands) {}

  LocalId compile() {
    if (in_.op == Op::Build) return make_node(path_, in_.symbol, operands_);
    if (const LocalId result = by_borrowing(); result != LocalId::None) {
      for (const LocalId operand : operands_) path_.drop(operand);
      return result;
    }
    const bool may_update =
        updates_map(in_.op) || in_.op == Op::DropFirst || (in_.op == Op::Hook && (in_.hook->flags & Hook::kInPlace));
    settle(path_, may_update ? Settling::Thorough : Settling::Light);
    switch (in_.op) {
      case Op::PushAll:
        return is_item(operands_[0]) ? make_node(path_, SymbolId::Sequence, operands_) : run(routines::push_all);
      case Op::Put: return overwrite() ? operands_[0] : run(routines::put_in_map);
      case Op::Remove: return run(routines::remove_from_map);
      case Op::PushFront: return run(routines::push_front);
      case Op::DropFirst: return run(routines::drop_first);
      default: return as_the_interpreter_does();
    }
  }

 private:
  // None if it declines.
  LocalId by_borrowing() {
    LocalId result = LocalId::None;
    if (is_arithmetic(in_.op)) result = on_small_integers(operands_[0], operands_[1]);
    if (in_.op == Op::Equal) return equal(operands_[0], operands_[1]);
    if (in_.op == Op::Not) return negate(operands_[0]);
    if (in_.op == Op::FromStack) return compile_as_term(path_, operands_[0]);
    if (in_.op == Op::Lookup) return compile_find(path_, operands_[0], operands_[1]);
    if (in_.op == Op::Has) return has(operands_[1], operands_[0]);
    if (in_.op == Op::Hook && in_.hook->name == "MAP.lookupOrDefault") {
      result = compile_find(path_, operands_[0], operands_[1]);
      return result == LocalId::None ? path_.use(operands_[2]) : result;
    }
    return result == LocalId::None && in_.hook != nullptr && in_.hook->shortcut != nullptr ? by_shortcut() : result;
  }

  LocalId word(Word constant) { return path_.use(path_.constant(constant)); }
  LocalId truth(bool holds) { return word(holds ? kTrue : kFalse); }

  // An exit that starts this operation again, without the way that has just been tried.
  LazyExit* exit_without(bool Attempt::*way) {
    State next = path_.state;
    next.attempt.*way = true;
    return path_.exit_to(std::move(next));
  }

  LocalId against_big_constant(LocalId left, Word right) {
    const Word result = natural_against_big(in_.op, small_word(0), right);
    if (result == 0 || !ensure_small(path_, left)) return LocalId::None;
    if (is_comparison(in_.op)) return word(result);
    return decide(path_, {Action::GuardLess, path_.constant(small_word(-1)), left}) ? path_.use(left) : LocalId::None;
  }

  LocalId on_small_integers(LocalId left, LocalId right) {
    if (path_[right].is_constant && !path_[right].is_small()) return against_big_constant(left, path_[right].word);
    if (path_.state.attempt.has_tried_inline || !ensure_small(path_, left) || !ensure_small(path_, right))
      return LocalId::None;
    if (is_comparison(in_.op)) {
      const LessThan test = as_less_than(in_.op);
      if (test.swaps) std::swap(left, right);
      return truth(decide(path_, {Action::GuardLess, left, right}) != test.negates);
    }
    const std::optional<Word> first = path_.example(left);
    const std::optional<Word> second = path_.example(right);
    const Word example = first && second ? small_arithmetic(in_.op, *first, *second) : 0;
    if (path_[left].is_constant && path_[right].is_constant) return example != 0 ? word(example) : LocalId::None;
    // The back end takes a constant on the right as an immediate.
    if (path_[left].is_constant && is_commutative(in_.op)) std::swap(left, right);
    Operation operation{.action = Action::Arithmetic, .a = path_.load(left), .b = path_.load(right), .op = in_.op};
    operation.exit = exit_without(&Attempt::has_tried_inline);
    const LocalId result = path_.computed(path_.emit_result(operation), Local::Hold::Nothing);
    path_[result].form = Local::Form::Immediate;
    path_[result].symbol = SymbolId::Int;
    if (example != 0) path_.set_example(result, example);
    return result;
  }

  LocalId by_routine(Routine routine, Register third = Register::None) {
    if (path_.state.attempt.has_tried_shortcut) return LocalId::None;
    Operation run{.action = Action::Run,
                  .a = path_.load(operands_.front()),
                  .b = path_.load(operands_.back()),
                  .c = third,
                  .routine = routine};
    run.exit = exit_without(&Attempt::has_tried_shortcut);
    if (is_comparison(in_.op) || in_.op == Op::Equal) {
      const LocalId result = path_.computed(path_.emit_result(run), Local::Hold::Nothing);
      path_[result].form = Local::Form::Immediate;
      path_[result].symbol = SymbolId::Bool;
      return result;
    }
    return path_.computed(path_.emit_result(run), Local::Hold::Reference);
  }

  LocalId by_shortcut() {
    return by_routine(routines::shortcut, path_.emit_address(reinterpret_cast<const void*>(in_.hook->shortcut)));
  }

  // A call without a value is a node, and a hook must see it.
  bool may_be_undefined(LocalId id) {
    if (in_.hook == nullptr || !path_.runtime.interpreter->undefined_calls().may_stay()) return false;
    return path_[id].symbol == SymbolId::None ? !decide(path_, {Action::GuardNoNode, id})
                                              : path_[id].symbol == path_.code().rules().undefined;
  }

  bool ensure_immediate(LocalId id) {
    const std::optional<Word> example = path_.example(id);
    if (!example || view(*example).is_small()) {
      if (ensure_small(path_, id)) return true;
    }
    return path_[id].form == Local::Form::Unknown && path_.may_fork() && decide(path_, {Action::GuardNoNode, id});
  }

  // An immediate equals only itself, so one comparison of words decides.
  LocalId equal(LocalId left, LocalId right) {
    if (path_[left].is_constant) std::swap(left, right);
    const auto is_immediate = [this](LocalId id) { return !path_[id].may_be_node(); };
    const bool may_be_immediates = path_[left].form != Local::Form::Node && path_[right].form != Local::Form::Node;
    const bool compares_words =
        is_immediate(left) || is_immediate(right) || (may_be_immediates && ensure_immediate(left));
    if (!compares_words || may_be_undefined(left) || may_be_undefined(right)) return by_routine(routines::equal);
    return truth(decide(path_, {Action::GuardEqual, left, right}));
  }

  LocalId negate(LocalId operand) {
    if (is_word(path_, operand, kTrue)) return truth(false);
    return may_be_undefined(operand) ? LocalId::None : truth(true);
  }

  LocalId has(LocalId map, LocalId key) {
    const LocalId found = compile_find(path_, map, key);
    if (found != LocalId::None) path_.drop(found);
    return truth(found != LocalId::None);
  }

  bool is_item(LocalId computation) {
    return (path_[computation].symbol != SymbolId::None || path_.may_fork()) &&
           !has_symbol(path_, computation, SymbolId::Sequence) && !is_word(path_, computation, kEmptySequence);
  }

  // The entry that it replaces is no node, so all that the map has lent stays good.
  bool overwrite() {
    const LocalId map = operands_[0];
    const LocalId key = operands_[1];
    const LocalId value = operands_[2];
    const std::optional<Word> table = path_.example(map);
    const bool is_worth_a_try = !path_.state.attempt.has_tried_inline && table && is_array(view(*table)) &&
                                path_[map].hold == Local::Hold::Reference && path_[map].uses == 1;
    if (!is_worth_a_try || !ensure_small(path_, key) || (path_[value].may_be_node() && !ensure_small(path_, value)) ||
        !path_.may_fork() || !has_symbol(path_, map, symbol_of(*table)))
      return false;
    Operation store{.action = Action::Overwrite, .a = path_.load(map), .b = path_.load(key), .c = path_.load(value)};
    store.exit = exit_without(&Attempt::has_tried_inline);
    path_.emit(store);
    path_.drop(key);
    path_.drop(value);
    return true;
  }

  std::vector<Register> take_operands() {
    std::vector<Register> registers;
    for (const LocalId operand : operands_) registers.push_back(take_reference(path_, operand));
    return registers;
  }

  // For a routine that uses up its operands, and cannot fail.
  LocalId run(Routine routine) {
    std::vector<Register> taken = take_operands();
    taken.resize(3, Register::None);
    const Register reg =
        path_.emit_result({.action = Action::Run, .a = taken[0], .b = taken[1], .c = taken[2], .routine = routine});
    return path_.computed(reg, Local::Hold::Reference);
  }

  LocalId as_the_interpreter_does() {
    path_.emit_operands(take_operands());
    const Register instruction = path_.emit_address(&in_);
    return path_.computed(run_or_fail(path_, routines::operate, instruction), Local::Hold::Reference);
  }

  Path& path_;
  const Instruction& in_;
  const LocalIds& operands_;
};

}  // namespace

LocalId compile_operation(Path& path, const Instruction& in, const LocalIds& operands) {
  return OperationCompiler(path, in, operands).compile();
}

Register run_or_fail(Path& path, Routine routine, Register first, Register second) {
  return path.emit_result(
      {.action = Action::Run, .a = first, .b = second, .routine = routine, .exit = path.exit_for_failure()});
}

}  // namespace kcore::special::functions
