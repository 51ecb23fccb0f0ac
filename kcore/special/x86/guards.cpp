#include "kcore/special/x86/writer.hpp"

namespace kcore::special::x86 {
namespace {

Word is_of_sort(Runtime*, Word members, Word term) {
  return reinterpret_cast<const SortMembers*>(members)->has(symbol_of(term));
}

// Each of these sets the flags, and gives the condition under which the guard's test holds.
CondCode test_sort(Writer& writer, const Gp& term, const SortMembers* members) {
  Assembler& out = writer.out;
  const Label done = out.newLabel();
  write_symbol_of(out, term);
  out.cmp(eax, members->known().size());
  out.jae(writer.rarely([&writer, members, term] { writer.call(is_of_sort, Imm(members), term); }, done));
  out.mov(rcx, Imm(members->known().data()));
  out.movzx(eax, byte_ptr(rcx, rax));
  out.bind(done);
  out.test(eax, eax);
  return CondCode::kNZ;
}

CondCode test_term(Writer& writer, const Operation& guard, const Gp& term) {
  Assembler& out = writer.out;
  switch (guard.action) {
    case Action::GuardSort: return test_sort(writer, term, guard.members);
    case Action::GuardSmall: out.test(term.r8(), 1); return CondCode::kNZ;
    case Action::GuardNoNode: out.test(term.r8(), 3); return CondCode::kNZ;
    case Action::GuardImmediate: out.cmp(term.r32(), static_cast<int32_t>(immediate(guard.symbol))); break;
    case Action::GuardShape: out.cmp(size_of(term), index_of(guard.shape)); break;
    case Action::GuardUnique: out.cmp(first_word_of(term), 1); break;
    default: out.emit(Inst::kIdCmp, term, writer.registers.source(guard.b, rax));
  }
  return guard.action == Action::GuardLess ? CondCode::kL : CondCode::kE;
}

void guard_node(Writer& writer, const Operation& guard, const Gp& term) {
  Assembler& out = writer.out;
  const Label done = out.newLabel();
  if (guard.form != WordForm::Node) {
    out.test(term.r8(), 3);
    if (guard.is_negated) {
      out.short_().jnz(done);
    } else {
      writer.leave(guard, Inst::kIdJnz);
    }
  }
  out.cmp(symbol_in(term), index_of(guard.symbol));
  writer.leave(guard, guard.is_negated ? Inst::kIdJe : Inst::kIdJne);
  out.bind(done);
}

}  // namespace

void write_symbol_of(Assembler& out, const Gp& term) {
  static_assert(index_of(SymbolId::Int) == 0);
  const Label done = out.newLabel();
  const Label not_a_node = out.newLabel();
  out.test(term.r8(), 3);
  out.short_().jnz(not_a_node);
  out.mov(eax, symbol_in(term));
  out.short_().jmp(done);
  out.bind(not_a_node);
  out.mov(eax, term.r32());
  out.shr(eax, 3);
  out.xor_(ecx, ecx);
  out.test(term.r8(), 1);
  out.cmovnz(eax, ecx);
  out.bind(done);
}

void write_guard(Writer& writer, const Operation& operation) {
  if (operation.action == Action::GuardSteps) {
    writer.out.cmp(kCounter, operation.steps);
    return writer.leave(operation, Inst::kIdJb);
  }
  const Gp term = writer.registers.use(operation.a);
  if (operation.action == Action::GuardNode) return guard_node(writer, operation, term);
  const CondCode holds = test_term(writer, operation, term);
  writer.leave(operation, Inst::jccFromCond(operation.is_negated ? holds : negateCond(holds)));
}

}  // namespace kcore::special::x86
