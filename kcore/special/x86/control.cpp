#include <cassert>

#include "kcore/special/functions/routines.hpp"
#include "kcore/special/x86/writer.hpp"

namespace kcore::special::x86 {
namespace {

void pop_frame(Writer& writer, size_t words_kept = 0) {
  const size_t words = writer.registers.frame_words() - words_kept;
  if (words > 0) writer.out.add(rsp, kWordBytes * words);
}

void invoke(Writer& writer, const Operation& operation) {
  Assembler& out = writer.out;
  const Mem steps_left = in_runtime(offsetof(Runtime, steps_left));
  writer.registers.save_needed();
  writer.registers.pass(*operation.arguments);
  if (!writer.is_in_function()) {
    out.mov(steps_left, kCounter);
    out.mov(kCounter, kCallsBetweenPolls);
    writer.go_to(*operation.target, Inst::kIdCall);
    out.mov(kCounter, steps_left);
  } else if (operation.fills_hole) {
    // The callee goes deeper with each further hole, and comes back from all of them at once.
    out.push(kCounter);
    out.add(kCounter, kOneCallDeeper);
    writer.go_to(*operation.target, Inst::kIdCall);
    out.pop(rcx);
    out.mov(cx, kCounter.r16());
    out.mov(kCounter, rcx);
  } else {
    out.add(kCounter, kOneCallDeeper);
    writer.go_to(*operation.target, Inst::kIdCall);
    out.sub(kCounter, kOneCallDeeper);
  }
  out.test(rax, rax);
  writer.leave(operation, Inst::kIdJz);
  out.mov(writer.registers.define(operation.to), rax);
}

void tail_invoke(Writer& writer, const Operation& operation) {
  writer.registers.pass(*operation.arguments);
  pop_frame(writer);
  if (operation.fills_hole) writer.out.add(kCounter, kOneCallDeeper);
  writer.go_to(*operation.target, Inst::kIdJmp);
}

void poll(Writer& writer, const Operation& operation) {
  Assembler& out = writer.out;
  const Label done = out.newLabel();
  const Operand caller = writer.registers.wherever(operation.a);
  const Label stop = writer.way_out(operation);
  out.dec(kCounter.r16());
  out.jz(writer.rarely(
      [=, &writer, &out] {
        out.mov(rcx, kCounter);
        out.shr(rcx, std::countr_zero<uint32_t>(kOneCallDeeper));
        writer.call(routines::poll, caller, {});
        out.mov(kCounter.r16(), kCallsBetweenPolls);
        out.test(rax, rax);
        out.jz(stop);
      },
      done));
  out.bind(done);
}

void count_step(Writer& writer, const Operation& operation) {
  const Mem further = in_runtime(offsetof(Runtime, further_steps));
  writer.out.cmp(further, 0);
  writer.leave(operation, Inst::kIdJe);
  writer.out.dec(further);
  writer.out.mov(in_runtime(offsetof(Runtime, calls)), 0);
}

// As LazyExit::bucket_of. A bucket without a block leads through the exit, which rax must then hold.
void dispatch(Writer& writer, const Operation& operation) {
  Assembler& out = writer.out;
  auto& exit = static_cast<LazyExit&>(*operation.exit);
  const Gp subject = writer.registers.use(operation.a);
  writer.registers.leave_at(exit);
  if (exit.spread == LazyExit::Spread::BySymbol) {
    write_symbol_of(out, subject);
  } else {
    out.mov(rax, subject);
    out.mov(rcx, subject);
    out.shr(rax, 1);
    out.shr(rcx, 32);
    out.add(eax, ecx);
  }
  out.and_(eax, exit.buckets.size() - 1);
  out.mov(rcx, Imm(exit.buckets.data()));
  out.mov(rcx, qword_ptr(rcx, rax, 3));
  out.mov(rax, Imm(&exit));
  out.jmp(rcx);
}

// At the head of a loop, all that lives through it is in the frame, and stays where it is. Only the key changes.
void loop(Writer& writer, const Operation& operation) {
  auto& head = static_cast<LazyExit&>(*operation.exit);
  const bool is_first_round = head.holders.empty();
  if (is_first_round) {
    writer.registers.save_needed();
    writer.registers.leave_at(head);
    const auto dies = [&](Register reg) { return std::ranges::find(head.live, reg) == head.live.end(); };
    std::ranges::replace_if(head.frame, dies, Register::None);
    head.holders = {head.subject};
  }
  writer.registers.pass(std::array{operation.a});
  pop_frame(writer, head.frame.size());
  writer.go_to(head, Inst::kIdJmp);
}

}  // namespace

void write_control(Writer& writer, const Operation& operation) {
  switch (operation.action) {
    case Action::Invoke: return invoke(writer, operation);
    case Action::TailInvoke: return tail_invoke(writer, operation);
    case Action::Poll: return poll(writer, operation);
    case Action::CountStep: return count_step(writer, operation);
    case Action::Dispatch: return dispatch(writer, operation);
    case Action::Loop: return loop(writer, operation);
    case Action::Leave: return writer.leave(operation, Inst::kIdJmp);
    case Action::HoleIn: {
      const Gp node = writer.registers.use(operation.a);
      writer.out.lea(writer.registers.define(operation.to),
                     ptr(node, kWordBytes * static_cast<int32_t>(operation.position)));
      return;
    }
    default:
      assert(operation.action == Action::Return);
      writer.out.emit(Inst::kIdMov, rax, writer.registers.wherever(operation.a));
      pop_frame(writer);
      writer.out.ret();
  }
}

}  // namespace kcore::special::x86
