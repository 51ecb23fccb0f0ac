#include "kcore/special/functions/instructions.hpp"

#include <cassert>

#include "kcore/special/functions/calls.hpp"
#include "kcore/special/functions/matching.hpp"
#include "kcore/special/functions/operations.hpp"
#include "kcore/special/functions/ownership.hpp"
#include "kcore/special/functions/routines.hpp"
#include "kcore/special/functions/slots.hpp"
#include "kcore/special/functions/tests.hpp"

namespace kcore::special::functions {
namespace {

class InstructionCompiler {
 public:
  explicit InstructionCompiler(Path& path) : path_(path) {}

  void compile() {
    while (!path_.has_ended()) {
      const Instruction& in = *path_.activation().next;
      LocalIds& registers = path_.activation().registers;
      if (registers.size() <= in.to) registers.resize(in.to + 1, LocalId::None);
      if (in.op == Op::Call || in.op == Op::TailCall) {
        compile_call(path_, in, operands_of(in));
      } else if (in.op == Op::Return) {
        compile_return(path_, r(in.from));
      } else if (in.op == Op::NoMatch) {
        no_match(in);
      } else {
        const Label* label = in.op < Op::SwitchSymbol ? borrow(in) : in.op < Op::Constant ? choose(in) : own(in);
        if (path_.has_ended()) return;
        path_.activation().next = label != nullptr ? label->code : &in + 1;
        path_.state.attempt = {};
      }
    }
  }

 private:
  LocalId& r(uint32_t index) { return path_.activation().registers[index]; }

  LocalIds operands_of(const Instruction& in) {
    LocalIds operands;
    for (uint32_t index = 0; index < in.count; ++index) operands.push_back(r(in.from + index));
    return operands;
  }

  // Each of these three gives the place to go on at, if that is not the next instruction.
  const Label* borrow(const Instruction& in) {
    if (in.op == Op::NextKey && !path_.state.attempt.is_at_loop_head) {
      go_to_loop_head(path_, in);
      return nullptr;
    }
    const LocalId found = look(in);
    if (in.op == Op::FindOnce) path_.drop(r(in.index));
    if (found == LocalId::None) return in.otherwise;
    path_.activation().borrowed.push_back(r(in.to) = found);
    return nullptr;
  }

  LocalId look(const Instruction& in) {
    switch (in.op) {
      case Op::LoadSlot: return compile_load_slot(path_, in.index);
      case Op::Borrow: return path_.use(path_.constant(in.word));
      case Op::Field: return path_.use(path_.field(r(in.from), in.index));
      case Op::AsTerm: return compile_as_term(path_, r(in.from));
      case Op::Find:
      case Op::FindOnce: return compile_find(path_, r(in.from), r(in.index));
      case Op::Item:
      case Op::LastItem: return compile_item(path_, in, r(in.from));
      case Op::NextKey: return compile_next_key(path_, r(in.from), r(in.to));
      default:
        assert(in.op == Op::Fresh);
        return path_.computed(run_or_fail(path_, routines::fresh), Local::Hold::Nothing);
    }
  }

  const Label* choose(const Instruction& in) {
    const auto unless = [&](bool holds) { return holds ? nullptr : in.otherwise; };
    switch (in.op) {
      case Op::SwitchSymbol: return compile_symbol_switch(path_, in, r(in.from));
      case Op::SwitchWord: return compile_word_switch(path_, in, r(in.from));
      case Op::RequireSymbol: return unless(has_symbol(path_, r(in.from), in.symbol));
      case Op::RequireSort: return unless(is_of_sort(path_, r(in.from), *in.members));
      case Op::Require: {
        const bool holds = is_word(path_, r(in.from), kTrue);
        path_.drop(r(in.from));
        return unless(holds);
      }
      case Op::Consider:
        if (in.clause->priority > path_.state.version->convention.worst_priority) leave_with(path_, &in);
        return nullptr;
      case Op::Refill: leave_with(path_, &in); return nullptr;
      case Op::Expand: return expand(*in.otherwise);
      default: assert(in.op == Op::Jump); return in.otherwise;
    }
  }

  // A part of the tree is compiled only when a run needs it, since it may be wrong, and there may be no end of parts.
  const Label* expand(const Label& label) {
    if (label.code->op == Op::Expand && !path_.block.operations.empty()) {
      path_.wait_until_reached();
    } else {
      path_.code().expand(label);
    }
    return &label;
  }

  const Label* own(const Instruction& in) {
    switch (in.op) {
      case Op::Constant: r(in.to) = path_.use(path_.constant(in.word)); break;
      case Op::Copy: r(in.to) = path_.use(r(in.from)); break;
      case Op::CopyField: r(in.to) = path_.use(path_.field(r(in.from), in.index)); break;
      case Op::Release: release_arguments(); break;
      case Op::Keep: break;  // its use lasts until the Forget
      case Op::Forget: path_.drop(r(in.from)); break;
      case Op::ReleaseSlot:
        end_matching(path_);
        take_slot(path_, in.index);
        break;
      case Op::SetSlot:
        end_matching(path_);
        compile_set_slot(path_, in.index, r(in.from));
        break;
      case Op::Done: compile_done(path_, in); break;
      default: r(in.to) = compile_operation(path_, in, operands_of(in));
    }
    return nullptr;
  }

  void release_arguments() {
    end_matching(path_);
    for (uint32_t index = 0; index < path_.activation().function->argument_sorts.size(); ++index) path_.drop(r(index));
  }

  // The call may stay in the term, and is then returned like any result.
  void no_match(const Instruction& in) {
    const Function& function = *path_.activation().function;
    if (function.kind == Function::Kind::Step) return leave_with(path_, &in);
    std::vector<Register> arguments;
    for (uint32_t index = 0; index < function.argument_sorts.size(); ++index) arguments.push_back(path_.load(r(index)));
    path_.emit_operands(arguments);
    const Register call = run_or_fail(path_, routines::unmatched_call, path_.emit_address(&function),
                                      path_.load(path_.activation().caller));
    release_arguments();
    static constexpr Instruction kReturn{.op = Op::Return};
    path_.activation().registers = {path_.computed(call, Local::Hold::Reference)};
    path_.activation().next = &kReturn;
  }

  Path& path_;
};

}  // namespace

void compile_instructions(Path& path) { InstructionCompiler(path).compile(); }

}  // namespace kcore::special::functions
