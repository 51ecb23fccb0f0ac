#include "kcore/special/functions/calls.hpp"

#include "kcore/special/functions/compiler.hpp"
#include "kcore/special/functions/ownership.hpp"

namespace kcore::special::functions {
namespace {

constexpr uint32_t kMostInlinedCalls = 24;
constexpr size_t kClausesOfASmallFunction = 8;
constexpr uint32_t kForksOfAnInlinedCall = 4;

void go_on_after_call(Path& path, LocalId result) {
  Activation& caller = path.activation();
  caller.registers[caller.next->to] = result;
  ++caller.next;
  path.state.attempt = {};
}

// Inlining pays where it saves most of a call, or where the callee takes apart what the caller has just put together.
bool is_worth_inlining(Path& path, const Function& callee, const LocalIds& arguments) {
  const auto is_known = [&](LocalId id) { return path[id].symbol != SymbolId::None && !path[id].is_small(); };
  const bool is_under_way =
      std::ranges::find(path.state.activations, &callee, &Activation::function) != path.state.activations.end();
  if (is_under_way || &callee == path.state.version->function || path.state.inlined_calls == kMostInlinedCalls ||
      path.runtime.functions->facts_of(callee).calls_itself)
    return false;
  return (callee.clauses.size() <= kClausesOfASmallFunction || std::ranges::any_of(arguments, is_known)) &&
         path.may_fork(kForksOfAnInlinedCall);
}

void begin_inlined_call(Path& path, const Instruction& in, const LocalIds& arguments) {
  if (in.op == Op::TailCall) path.state.activations.pop_back();
  const LocalId caller = path.use(path.address(in.clause));
  path.state.activations.push_back({in.function, in.function->entry->code, caller, arguments, {caller}});
  ++path.state.inlined_calls;
  path.state.attempt = {};
}

// A callee that can put a dying term to use gets it to own. So does one that never comes back.
Passing passing_of(Path& path, LocalId argument, const LocalIds& arguments, bool builds, bool is_tail) {
  if (path[argument].is_small()) return Passing::Small;
  const LocalId keeper = path[argument].may_be_node() ? keeper_of(path, argument) : LocalId::None;
  const auto dies_here = [&](LocalId id) { return path[id].uses == std::ranges::count(arguments, id); };
  const bool is_owned = keeper != LocalId::None && (is_tail || (builds && dies_here(argument) && dies_here(keeper)));
  return is_owned ? Passing::Owned : Passing::Borrowed;
}

// `hole` is where the callee is to write its result, if anywhere.
Operation prepare_invoke(Path& path, const Instruction& in, const LocalIds& arguments, Register hole, bool is_tail) {
  const bool builds = path.runtime.functions->facts_of(*in.function).builds;
  for (const LocalId argument : arguments) {
    if (path[argument].kind == Local::Kind::Virtual) build(path, argument);
  }
  if (builds || is_tail) settle(path, Settling::Final);

  Convention wanted{.fills_hole = hole != Register::None};
  std::vector<bool> is_immediate;
  for (const LocalId argument : arguments) {
    wanted.arguments.push_back(passing_of(path, argument, arguments, builds, is_tail));
    is_immediate.push_back(!path[argument].may_be_node());
  }
  const Version& version = path.runtime.functions->version_for(*in.function, std::move(wanted), is_immediate);

  // The owned ones first: a part of one that is only lent to the callee then gets a reference of its own.
  std::vector<Register> registers(arguments.size());
  const auto is_owned = [&](size_t index) { return version.convention.arguments[index] == Passing::Owned; };
  for (size_t index = 0; index < arguments.size(); ++index) {
    if (is_owned(index)) registers[index] = take_reference(path, arguments[index]);
  }
  for (size_t index = 0; index < arguments.size(); ++index) {
    if (is_owned(index)) continue;
    registers[index] = path.load(arguments[index]);
    path.drop(arguments[index]);
  }
  registers.push_back(path.emit_address(in.clause));
  if (hole != Register::None) registers.push_back(hole);
  return {.action = is_tail ? Action::TailInvoke : Action::Invoke,
          .target = version.entry,
          .arguments = &path.block.argument_lists.emplace_back(std::move(registers))};
}

Register emit_invoke(Path& path, Operation invoke) {
  for (Local& local : path.state.locals) {
    if (local.can_be_loaded_again()) local.reg = Register::None;
  }
  invoke.exit = path.exit_for_failure();
  return path.emit_result(invoke);
}

void emit_tail_invoke(Path& path, const Operation& invoke) {
  let_go_of_all(path);
  path.end_with(invoke);
}

void fill_hole(Path& path, Register term) {
  path.emit({.action = Action::SetField, .a = path.load(path.state.hole), .b = term, .position = 0});
}

bool reads(const Instruction& operation, uint32_t reg) {
  return reg >= operation.from && reg < operation.from + operation.count;
}

// Whether all that is left to do with the result is to build nodes around it, and to return them.
bool is_under_constructors(const Instruction& call) {
  const Instruction* last = &call;
  while (last[1].op == Op::Build && reads(last[1], last->to)) ++last;
  return last != &call && last[1].op == Op::Return && last[1].from == last->to;
}

// The nodes are built first, around a hole, which the callee fills. A callee that does the same goes on by a jump.
void call_under_constructors(Path& path, const Instruction& call, const LocalIds& arguments) {
  LocalIds& registers = path.activation().registers;
  registers[call.to] = path.use(path.constant(0));
  const Instruction& innermost = (&call)[1];
  LocalId whole = LocalId::None;
  Register hole = Register::None;
  for (const Instruction* in = &innermost; in->op == Op::Build; ++in) {
    whole = registers[in->to] = make_node(path, in->symbol, std::span(registers).subspan(in->from, in->count));
    if (in == &innermost)
      hole = path.emit_result({.action = Action::HoleIn, .a = path.load(whole), .position = call.to - in->from});
  }
  const bool is_tail = path.state.hole != LocalId::None;
  is_tail ? fill_hole(path, take_reference(path, whole)) : static_cast<void>(path.load(whole));
  Operation invoke = prepare_invoke(path, call, arguments, hole, is_tail);
  invoke.fills_hole = true;
  if (is_tail) return emit_tail_invoke(path, invoke);
  free_spare_memory(path);
  emit_invoke(path, invoke);
  const Register result = take_reference(path, whole);
  let_go_of_all(path);
  path.end_with({.action = Action::Return, .a = result});
}

}  // namespace

State state_at_entry(Version& version) {
  State state{.version = &version};
  const auto add = [&](Local local) {
    local.uses = 1;
    local.reg = Register{state.next_register++};
    return state.locals.add(local);
  };
  Activation activation{version.function, version.function->entry->code};
  for (const Passing passing : version.convention.arguments) {
    activation.registers.push_back(
        passing == Passing::Small
            ? add({.form = Local::Form::Immediate, .symbol = SymbolId::Int})
            : add({.hold = passing == Passing::Owned ? Local::Hold::Reference : Local::Hold::Nothing}));
  }
  activation.caller = version.function->kind == Function::Kind::Value
                          ? add({.form = Local::Form::Immediate})
                          : state.locals.add({.kind = Local::Kind::Constant, .is_constant = true, .uses = 1});
  activation.borrowed = {activation.caller};
  if (version.convention.fills_hole) state.hole = add({.form = Local::Form::Immediate});
  state.activations.push_back(std::move(activation));
  return state;
}

void compile_prologue(Path& path) {
  for (const LocalId id : path.state.locals.ids()) {
    const uint32_t position = index_of(path[id].reg);
    if (path[id].is_constant || position < kArgumentsInRegisters) continue;
    path[id].reg = path.emit_result({.action = Action::LoadOperand, .position = position});
    path.set_example(id, path.runtime.operands[position]);
  }
  if (path.activation().function->kind != Function::Kind::Value) return;
  path.emit({.action = Action::Poll, .a = path.load(path.activation().caller), .exit = path.exit_for_failure()});
}

void compile_call(Path& path, const Instruction& in, const LocalIds& arguments) {
  if (in.op == Op::TailCall) end_matching(path);
  if (is_worth_inlining(path, *in.function, arguments)) return begin_inlined_call(path, in, arguments);

  const FunctionCompiler::Facts facts = path.runtime.functions->facts_of(*in.function);
  const bool is_outermost = path.state.activations.size() == 1;
  const bool is_tail = is_outermost && in.op == Op::TailCall;
  const bool leaves_hole = is_outermost && in.op == Op::Call && facts.calls_itself && is_under_constructors(in);
  settle(path, is_tail || leaves_hole || facts.builds ? Settling::Thorough : Settling::Light);
  if (leaves_hole) return call_under_constructors(path, in, arguments);
  if (is_tail) {
    const Register hole = path.state.hole == LocalId::None ? Register::None : path.load(path.state.hole);
    return emit_tail_invoke(path, prepare_invoke(path, in, arguments, hole, true));
  }
  const Register reg = emit_invoke(path, prepare_invoke(path, in, arguments, Register::None, false));
  if (in.op == Op::TailCall) path.state.activations.pop_back();
  go_on_after_call(path, path.computed(reg, Local::Hold::Reference));
}

void compile_return(Path& path, LocalId result) {
  end_matching(path);
  if (path.state.activations.size() > 1) {
    path.state.activations.pop_back();
    return go_on_after_call(path, result);
  }
  settle(path, Settling::Thorough);
  const Register reg = take_reference(path, result);
  if (path.state.hole != LocalId::None) fill_hole(path, reg);
  let_go_of_all(path);
  path.end_with({.action = Action::Return, .a = reg});
}

void leave_with(Path& path, const void* outcome) {
  let_go_of_all(path);
  path.end_with({.action = Action::Return, .a = path.emit_address(outcome)});
}

void end_matching(Path& path) {
  for (const LocalId id : std::exchange(path.activation().borrowed, {})) path.drop(id);
  path.activation().loops.clear();
}

}  // namespace kcore::special::functions
