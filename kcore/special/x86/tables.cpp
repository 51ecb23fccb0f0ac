// Maps whose keys are indices into an array; see TableNode.
#include "kcore/special/x86/writer.hpp"

namespace kcore::special::x86 {
namespace {

constexpr int32_t kDenseLimitOffset = sizeof(Node);
constexpr int32_t kDenseOffset = sizeof(Node) + sizeof(uint64_t);
constexpr Mem kEntry = qword_ptr(rcx, rax, 3);
constexpr Mem kTagOfEntry = byte_ptr(rcx, rax, 3);

// Makes kEntry the entry for a small integer.
void address_entry(Assembler& out, const Gp& table, const Gp& key, const Label& otherwise) {
  out.mov(rax, key);
  out.sar(rax, 1);
  out.cmp(rax, qword_ptr(table, kDenseLimitOffset));
  out.jae(otherwise);
  out.mov(rcx, qword_ptr(table, kDenseOffset));
}

void find(Writer& writer, const Operation& operation) {
  const Gp table = writer.registers.use(operation.a);
  const Gp key = writer.registers.use(operation.b);
  const Gp result = writer.registers.define(operation.to);
  const auto slowly = [=, &writer] {
    writer.call(routines::find, table, key);
    writer.out.mov(result, rax);
  };
  if (!operation.key_is_index) return slowly();
  const Label done = writer.out.newLabel();
  address_entry(writer.out, table, key, writer.rarely(slowly, done));
  writer.out.mov(result, kEntry);
  writer.out.bind(done);
}

// In place. A function goes the other way if the old entry is a node, and a block puts off releasing that.
void write_entry(Writer& writer, const Gp& table, const Gp& key, const Gp& value, const Label& otherwise) {
  Assembler& out = writer.out;
  const Label write = out.newLabel();
  const Label done = out.newLabel();
  const auto over_node = [=, &out] {
    out.lea(rcx, kEntry);
    out.mov(rdx, qword_ptr(rcx));
    write_defer(out, rdx, otherwise);
    out.mov(qword_ptr(rcx), value);
  };
  const Label is_node = writer.is_in_function() ? otherwise : writer.rarely(over_node, done);
  out.cmp(first_word_of(table), 1);
  out.jne(otherwise);
  address_entry(out, table, key, otherwise);
  out.test(kTagOfEntry, 3);
  out.jz(writer.rarely(
      [=, &out] {
        out.cmp(kEntry, 0);
        out.jne(is_node);
        out.inc(size_of(table));
      },
      write));
  out.bind(write);
  out.mov(kEntry, value);
  out.bind(done);
}

void put(Writer& writer, const Operation& operation) {
  const Gp key = writer.registers.use(operation.a);
  const Gp value = writer.registers.use(operation.b);
  const auto slowly = [=, &writer, slot = operation.location] {
    writer.out.mov(in_runtime(offsetof(Runtime, third)), slot);
    writer.call(routines::put, key, value);
  };
  if (!operation.key_is_index) return slowly();
  const Label done = writer.out.newLabel();
  writer.out.mov(rdx, writer.location(operation.location));
  write_entry(writer, rdx, key, value, writer.rarely(slowly, done));
  writer.out.bind(done);
}

void overwrite(Writer& writer, const Operation& operation) {
  const Gp table = writer.registers.use(operation.a);
  const Gp key = writer.registers.use(operation.b);
  const Gp value = writer.registers.use(operation.c);
  write_entry(writer, table, key, value, writer.way_out(operation));
}

}  // namespace

void write_table_action(Writer& writer, const Operation& operation) {
  switch (operation.action) {
    case Action::Find: return find(writer, operation);
    case Action::Put: return put(writer, operation);
    case Action::Overwrite: return overwrite(writer, operation);
    default: return writer.call(routines::remove, writer.registers.use(operation.a), Imm(operation.location));
  }
}

}  // namespace kcore::special::x86
