#include <cassert>

#include "kcore/special/x86/writer.hpp"

namespace kcore::special::x86 {
namespace {

constexpr bool is_pooled(Word fields) { return kPooling && kHeaderWords + fields <= kPooledWords; }

Mem free_list(Word fields) { return qword_ptr(kFreeNodes, kWordBytes * static_cast<int32_t>(kHeaderWords + fields)); }

Word free_node(Runtime*, Word node, Word fields) {
  free_words(node_of(node), kHeaderWords + fields);
  return 0;
}

void set_header(Assembler& out, const Gp& node, NodeHeader header) {
  out.mov(rax, Word{header.size} << 32 | index_of(header.symbol));
  out.mov(qword_ptr(node, offsetof(Node, symbol)), rax);
}

void allocate(Writer& writer, const Operation& operation) {
  Assembler& out = writer.out;
  const Gp node = writer.registers.define(operation.to);
  const auto slowly = [&writer, node, fields = operation.field_count] {
    writer.call(routines::allocate, Imm(fields), {});
    writer.out.mov(node, rax);
  };
  if (is_pooled(operation.field_count)) {
    const Label done = out.newLabel();
    out.mov(node, free_list(operation.field_count));
    out.test(node, node);
    out.jz(writer.rarely(slowly, done));
    out.mov(rax, qword_ptr(node));
    out.mov(free_list(operation.field_count), rax);
    out.bind(done);
  } else {
    slowly();
  }
  out.mov(first_word_of(node), 1);
  set_header(out, node, operation.header);
}

void set_length(Assembler& out, const Gp& link, const Gp& rest) {
  const Label done = out.newLabel();
  out.mov(eax, 1);
  out.test(rest.r8(), 3);
  out.short_().jnz(done);
  out.add(eax, size_of(rest));
  out.bind(done);
  out.mov(size_of(link), eax);
}

// A Retain, a Release or a Defer.
void count_reference(Writer& writer, const Operation& operation) {
  Assembler& out = writer.out;
  const Gp term = writer.registers.use(operation.a);
  const Label done = out.newLabel();
  if (operation.form != WordForm::Node) {
    const bool may_be_nothing = operation.form == WordForm::NodeOrNothing;
    may_be_nothing ? out.test(term, term) : out.test(term.r8(), 3);
    may_be_nothing ? out.short_().jz(done) : out.short_().jnz(done);
  }
  if (operation.action == Action::Retain) {
    out.inc(references_of(term));
  } else if (operation.action == Action::Defer) {
    write_defer(out, term, writer.rarely([&writer, term] { writer.call(routines::defer, term, {}); }, done));
  } else {
    out.dec(references_of(term));
    out.jz(writer.rarely([&writer, term] { writer.call(routines::destroy, term, {}); }, done));
  }
  out.bind(done);
}

void free_memory(Writer& writer, const Gp& node, Word fields) {
  if (!is_pooled(fields)) return writer.call(free_node, node, Imm(fields));
  writer.out.mov(rax, free_list(fields));
  writer.out.mov(qword_ptr(node), rax);
  writer.out.mov(free_list(fields), node);
}

void open(Writer& writer, const Gp& node, Word fields) {
  const Label done = writer.out.newLabel();
  writer.out.cmp(references_of(node), 1);
  writer.out.jne(writer.rarely([&writer, node, fields] { writer.call(routines::open, node, Imm(fields)); }, done));
  free_memory(writer, node, fields);
  writer.out.bind(done);
}

void own(Writer& writer, const Operation& operation) {
  Assembler& out = writer.out;
  const Gp old = writer.registers.use(operation.a);
  const Gp node = writer.registers.define(operation.to);
  const auto slowly = [&writer, node, fields = operation.field_count] {
    writer.call(routines::own, node, Imm(fields));
    writer.out.mov(node, rax);
  };
  const Label done = out.newLabel();
  if (node != old) out.mov(node, old);
  out.cmp(first_word_of(node), 1);
  out.jne(writer.rarely(slowly, done));
  out.bind(done);
}

void release_deferred(Writer& writer) {
  const Label done = writer.out.newLabel();
  writer.out.mov(rax, in_deferred(offsetof(Deferred, end)));
  writer.out.cmp(rax, in_deferred(offsetof(Deferred, begin)));
  writer.out.jne(writer.rarely([&writer] { writer.call(routines::release_deferred, {}, {}); }, done));
  writer.out.bind(done);
}

}  // namespace

void write_defer(Assembler& out, const Gp& node, const Label& no_room) {
  out.mov(rax, in_deferred(offsetof(Deferred, end)));
  out.cmp(rax, in_deferred(offsetof(Deferred, limit)));
  out.je(no_room);
  out.mov(qword_ptr(rax), node);
  out.add(rax, kWordBytes);
  out.mov(in_deferred(offsetof(Deferred, end)), rax);
}

void write_node_action(Writer& writer, const Operation& operation) {
  Registers& registers = writer.registers;
  switch (operation.action) {
    case Action::Allocate: return allocate(writer, operation);
    case Action::SetHeader: return set_header(writer.out, registers.use(operation.a), operation.header);
    case Action::SetLength: return set_length(writer.out, registers.use(operation.a), registers.use(operation.b));
    case Action::Retain:
    case Action::Release:
    case Action::Defer: return count_reference(writer, operation);
    case Action::Open: return open(writer, registers.use(operation.a), operation.field_count);
    case Action::Own: return own(writer, operation);
    case Action::Free: return free_memory(writer, registers.use(operation.a), operation.field_count);
    default: assert(operation.action == Action::ReleaseDeferred); return release_deferred(writer);
  }
}

}  // namespace kcore::special::x86
