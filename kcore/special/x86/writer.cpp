#include "kcore/special/x86/writer.hpp"

namespace kcore::special::x86 {

Writer::Writer(Assembler& out, const Block& block, const Exit& entry, size_t slot_count, const void* routine_caller)
    : out(out),
      registers(out, block, entry),
      block_(block),
      entry_(entry),
      slot_count_(slot_count),
      routine_caller_(routine_caller),
      start_(out.newLabel()) {}

void Writer::write_block() {
  out.bind(start_);
  for (const Operation& operation : block_.operations) {
    write(operation);
    registers.advance();
  }
  for (; !rare_paths_.empty(); rare_paths_.pop_front()) rare_paths_.front()();
}

Label Writer::rarely(std::function<void()> write, const Label& resume) {
  const Label label = out.newLabel();
  rare_paths_.emplace_back([this, label, resume, write = std::move(write)] {
    out.bind(label);
    write();
    if (resume.isValid()) out.jmp(resume);
  });
  return label;
}

// The way through the exit works from anywhere. The back end shortens it once there is a block in reach.
void Writer::go_to(Exit& exit, asmjit::InstId jump) {
  if (&exit == &entry_) {
    out.emit(jump, start_);
    return;
  }
  out.emit(jump, rarely([this, &exit] {
             out.mov(rax, Imm(&exit));
             out.jmp(qword_ptr(rax));
           }));
  open_jumps.push_back({&exit, out.offset()});
}

void Writer::leave(const Operation& operation, asmjit::InstId jump) {
  if (operation.exit->kind == Exit::Kind::Lazy) registers.leave_at(static_cast<LazyExit&>(*operation.exit));
  go_to(*operation.exit, jump);
}

Label Writer::way_out(const Operation& operation) {
  if (operation.exit->kind == Exit::Kind::Lazy) registers.leave_at(static_cast<LazyExit&>(*operation.exit));
  return rarely([this, exit = operation.exit] { go_to(*exit, Inst::kIdJmp); });
}

void Writer::call(Routine routine, const Operand& first, const Operand& second) {
  if (!first.isNone()) out.emit(Inst::kIdMov, rdx, first);
  if (!second.isNone()) out.emit(Inst::kIdMov, rcx, second);
  out.mov(rax, Imm(reinterpret_cast<void*>(routine)));
  out.call(Imm(routine_caller_));
}

Mem Writer::location(Location index) const {
  if (index < slot_count_) return qword_ptr(kSlots, kWordBytes * static_cast<int32_t>(index));
  return in_runtime(offsetof(Runtime, arguments), index - slot_count_);
}

void Writer::run_routine(const Operation& operation) {
  const auto given = [this](Register reg) { return reg == Register::None ? Operand() : registers.wherever(reg); };
  if (operation.c != Register::None)
    out.emit(Inst::kIdMov, in_runtime(offsetof(Runtime, third)), registers.source(operation.c, rax));
  if (operation.action == Action::Call) {
    call(routines::call, Imm(operation.callee), {});
  } else {
    call(operation.routine, given(operation.a), given(operation.b));
  }
  if (operation.exit != nullptr) {
    out.test(rax, rax);
    leave(operation, Inst::kIdJz);
  }
  out.mov(registers.define(operation.to), rax);
}

void Writer::write(const Operation& operation) {
  const auto store = [this](const Mem& target, Register value) {
    out.emit(Inst::kIdMov, target, registers.source(value, rax));
  };
  switch (operation.action) {
    case Action::Constant: break;  // it is written where it is used
    case Action::LoadStored: out.mov(registers.define(operation.to), location(operation.location)); break;
    case Action::LoadOperand: out.mov(registers.define(operation.to), operand(operation.position)); break;
    case Action::LoadField: {
      const Gp node = registers.use(operation.a);
      out.mov(registers.define(operation.to), field_of(node, operation.position));
      break;
    }
    case Action::Store: return store(location(operation.location), operation.a);
    case Action::SetOperand: return store(operand(operation.position), operation.a);
    case Action::SetField: return store(field_of(registers.use(operation.a), operation.position), operation.b);
    case Action::Arithmetic: return write_arithmetic(*this, operation);
    case Action::Call:
    case Action::Run: return run_routine(operation);
    case Action::Find:
    case Action::Put:
    case Action::Overwrite:
    case Action::Remove: return write_table_action(*this, operation);
    case Action::Jump: out.sub(kCounter, operation.steps); return go_to(*operation.exit, Inst::kIdJmp);
    default:
      if (is_guard(operation.action)) return write_guard(*this, operation);
      return operation.action >= Action::Invoke ? write_control(*this, operation) : write_node_action(*this, operation);
  }
}

}  // namespace kcore::special::x86
